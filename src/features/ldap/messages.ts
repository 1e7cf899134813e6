import { defineMessages, defineProblems } from '../../common/language.js'

const messages = defineMessages({
  'ldap.title': ['Active Directory or LDAP', 'Active Directory 或 LDAP'],
  'ldap.about': [
    'Staff sign in with their directory password. A sync brings joiners and changes, and disables leavers.',
    '员工使用目录密码登录。同步会带来新员工和资料变更，并停用离职人员。',
  ],
  'ldap.server': ['Server', '服务器'],
  'ldap.reader': ['Account that reads the directory', '读取目录的账号'],
  'ldap.people': ['People and sync', '人员与同步'],
  'field.ldap.kind': ['Kind', '类型'],
  'ldap.kind.ad': ['Active Directory', 'Active Directory'],
  'ldap.kind.openldap': ['OpenLDAP', 'OpenLDAP'],
  'field.ldap.url': ['Address', '地址'],
  'ldap.urlHint': [
    'Such as ldaps://dc1.corp.example. Leave it empty to disconnect.',
    '例如 ldaps://dc1.corp.example。留空即断开。',
  ],
  'field.ldap.plain': ['Encryption', '加密'],
  'ldap.plain.no': ['Required (TLS)', '必须加密（TLS）'],
  'ldap.plain.yes': ['None: passwords travel in clear', '不加密：密码以明文传输'],
  'ldap.plainHint': [
    'An ldap:// address uses StartTLS, unless you choose none.',
    '除非选择不加密，ldap:// 地址将使用 StartTLS。',
  ],
  'ldap.unencrypted': ['Not encrypted', '未加密'],
  'field.ldap.ca': ['Certificate authority', 'CA 证书'],
  'ldap.caHint': [
    'If your company issued the server’s certificate, paste its CA certificate, in PEM.',
    '如果服务器证书由公司自行签发，请粘贴其 CA 证书（PEM 格式）。',
  ],
  'field.ldap.bindDn': ['Account', '账号'],
  'ldap.bindDnHint': [
    'A DN, or reader@corp.example. It only needs to read.',
    'DN 或 reader@corp.example，只需读取权限。',
  ],
  'field.ldap.bindPassword': ['Account’s password', '账号密码'],
  'ldap.carried': ['The password that you tested is kept for saving.', '保存时将使用刚才测试的密码。'],
  'field.ldap.baseDn': ['People are under', '人员所在位置'],
  'ldap.baseDnHint': ['Such as OU=Staff,DC=corp,DC=example', '例如 OU=Staff,DC=corp,DC=example'],
  'field.ldap.groupBaseDn': ['Groups are under', '组所在位置'],
  'ldap.groupBaseDnHint': ['Empty for the whole domain.', '留空表示整个域。'],
  'field.ldap.filter': ['Filter', '过滤条件'],
  'ldap.filterHint': [
    'Empty for everybody, or such as (department=Sales)',
    '留空表示所有人，或例如 (department=Sales)',
  ],
  'field.ldap.syncMinutes': ['Sync every, in minutes', '同步间隔（分钟）'],
  'ldap.syncMinutesHint': ['With 0, it syncs only by button or command.', '0 表示只通过按钮或命令同步。'],

  'ldap.test': ['Test', '测试'],
  'ldap.testHint': [
    'Test tries what is typed here, step by step, and shows a few people as they would arrive. It saves nothing.',
    '“测试”会逐步检查这里填写的内容，并显示几位人员同步后的样子，不会保存任何内容。',
  ],
  'ldap.testPassed': ['The connection works. Nothing is saved yet.', '连接正常，尚未保存。'],
  'ldap.step.address': ['Address', '地址'],
  'ldap.step.certificate': ['Certificate', '证书'],
  'ldap.step.bind': ['Bind', '绑定'],
  'ldap.step.search': ['Search', '搜索'],
  'ldap.state.passed': ['Passed', '通过'],
  'ldap.state.failed': ['Failed', '失败'],
  'ldap.state.skipped': ['Not tried', '未执行'],
  'ldap.inGroups': ['In {count|group|groups}', '属于 {count} 个组'],
  'ldap.found': ['Found {count|person|people} and {groups|group|groups}.', '找到 {count} 人、{groups} 个组。'],
  'ldap.foundDisabled': ['{count|other is|others are} disabled there.', '另有 {count} 人已在目录中停用。'],

  'sync.now': ['Sync now', '立即同步'],
  'sync.preview': ['Preview the sync', '预览同步'],
  'sync.previewFirst': ['Preview the first sync', '预览首次同步'],
  'sync.review': ['Review the held sync', '查看暂缓的同步'],
  'sync.apply': ['Apply these changes', '应用这些更改'],
  'sync.linked': ['Linked staff', '已关联人员'],
  'sync.schedule': ['Schedule', '定时同步'],
  'sync.every': ['Every {count|minute|minutes}', '每 {count} 分钟'],
  'sync.never': ['Off', '已关闭'],
  'sync.checked': ['Last run: {time}', '上次运行：{time}'],
  'sync.firstHint': [
    'Nothing arrives until you apply the first sync. If staff already have accounts here, link those first.',
    '应用首次同步之前不会有任何变化。如果员工在这里已有账号，请先关联。',
  ],
  'sync.held.first': ['The first sync waits until somebody applies it.', '首次同步需要有人确认后才会应用。'],
  'sync.held.massLoss': [
    '{count|person|people} would be disabled or leave a group, which is unusually many. Nothing changes until somebody confirms.',
    '将有 {count} 人被停用或移出管理组，数量异常。确认之前不会有任何更改。',
  ],
  'sync.failing': ['The sync is failing, so joiners and leavers do not arrive.', '同步失败，入职和离职信息无法更新。'],
  'sync.runs': ['Recent runs', '最近的同步'],
  'sync.runsHint': ['A run that finds nothing new is not listed.', '没有新情况的同步不会列出。'],
  'sync.when': ['Time', '时间'],
  'sync.by': ['Started by', '发起者'],
  'sync.result': ['Result', '结果'],
  'sync.origin.schedule': ['Schedule', '定时任务'],
  'sync.origin.command': ['Command', '命令行'],
  'sync.status.applied': ['Applied', '已应用'],
  'sync.status.unchanged': ['No changes', '无变化'],
  'sync.status.held': ['Held', '已暂缓'],
  'sync.status.failed': ['Failed', '失败'],
  'sync.done.applied': ['The sync is applied.', '同步已应用。'],
  'sync.done.unchanged': ['Everything is up to date.', '所有内容均已是最新。'],
  'sync.onlyDetails': ['Only details of the directory changed.', '仅目录中的细节有变化。'],
  'field.sync.joined': ['New staff', '新增人员'],
  'field.sync.updated': ['Profiles changed', '资料变更'],
  'field.sync.disabled': ['Disabled', '停用'],
  'field.sync.enabled': ['Enabled again', '重新启用'],
  'field.sync.added': ['Memberships added', '加入管理组'],
  'field.sync.removed': ['Memberships removed', '移出管理组'],
  'field.sync.skipped': ['Skipped', '跳过'],
  'sync.access': ['Who gains and loses', '权限变化'],
  'sync.accessCounts': [
    'People who lose actions: {losing}. People who gain: {gaining}.',
    '{losing} 人失去权限，{gaining} 人获得权限。',
  ],
  'sync.skipped': ['{count|record is|records are} skipped', '{count} 条记录被跳过'],
  'sync.skippedHint': [
    'The other records are synced. A skipped person gains nothing, but can still lose access.',
    '其余记录照常同步。被跳过的人员不会获得权限，但仍可能失去权限。',
  ],
  'sync.nameTaken': [
    'Another account here has this name. If it is the same person, link it.',
    '这里已有同名账号。如果是同一人，请关联该账号。',
  ],
  'sync.missingGroups': ['Mapped groups that the directory does not have', '目录中不存在的已映射组'],
  'home.syncFailed': ['The directory sync is failing', '目录同步失败'],
  'home.syncHeld': ['A directory sync waits to be confirmed', '有一次目录同步等待确认'],

  'event.sync.applied': ['Directory synced', '目录已同步'],
  'event.sync.confirmed': ['Directory sync confirmed', '确认目录同步'],
  'event.sync.held': ['Directory sync held', '目录同步暂缓'],
  'event.sync.failed': ['Directory sync failed', '目录同步失败'],
  'sentence.sync.applied': ['A sync with the directory was applied.', '已应用一次目录同步。'],
  'sentence.sync.confirmed': ['{who} confirmed a sync with the directory.', '{who} 确认了一次目录同步。'],
  'sentence.sync.held': ['The first sync with the directory waits to be confirmed.', '首次目录同步正在等待确认。'],
  'sentence.sync.held+losing': [
    'A sync with the directory is held, because {losing|person|people} would lose access.',
    '目录同步已暂缓，因为将有 {losing|人|人}失去权限。',
  ],
  'sentence.sync.failed': ['The sync with the directory is failing.', '目录同步失败。'],
  'field.syncCause': ['Cause', '原因'],

  'ldap.signInHint': [
    'Use your company name and password. A forgotten one is reset in the company’s directory.',
    '请使用公司账号和密码。如忘记密码，请在企业目录中重置。',
  ],
  'proof.directory': ['directory password', '目录密码'],
  'link.one': ['Link to the directory', '关联到目录'],
  'link.own': ['Link your directory account', '关联目录账号'],
  'link.effect': [
    'A linked person signs in with their directory password. Their password here is removed, and their sign-ins end. The next sync gives them the directory’s sign-in name and profile. Check that each pair is one person.',
    '关联后，该人员使用目录密码登录，其在本系统的密码将被删除，现有登录也会退出。下次同步后，其用户名和资料以目录为准。请确认每一对确为同一人。',
  ],
  'link.ownEffect': [
    'You will then sign in with your directory password, and your password here is removed. Only an administrator can undo this.',
    '关联后，您将使用目录密码登录，您在本系统的密码将被删除。只有管理员才能解除关联。',
  ],
  'field.directoryname': ['Sign-in name in the directory', '目录用户名'],
  'field.directorypassword': ['Directory password', '目录密码'],
  'link.matchBy': ['Match by', '匹配依据'],
  'link.find': ['Find', '查找'],
  'link.here': ['Account here', '本系统账号'],
  'link.there': ['In the directory', '目录账号'],
  'link.super': ['Super administrator', '超级管理员'],
  'link.joins': ['Would join', '将加入'],
  'link.noMatches': [
    'No unlinked account matches exactly one enabled person in the directory.',
    '没有未关联的账号与目录中唯一一位已启用的人员匹配。',
  ],
  'link.noPerson': [
    'Nobody was found. Type the whole sign-in name of one enabled person.',
    '未找到。请输入一位已启用人员的完整用户名。',
  ],
  'link.rest': [
    '{count|more match is|more matches are} shown once these are linked.',
    '关联这些账号后，将显示其余 {count} 个匹配。',
  ],
  'link.ticked': ['Link the ticked accounts', '关联选中的账号'],
  'link.button': ['Link', '关联'],
  'link.done': ['Linked {count|account|accounts}.', '已关联 {count} 个账号。'],
  'link.ownDone': [
    'Linked. From now on, sign in with your directory password. The next sync brings your groups and your name there.',
    '已关联。今后请使用目录密码登录。下次同步将带来您的管理组和目录用户名。',
  ],
  'link.ownPassword': [
    'You sign in with your directory password. Change it where you change your company password.',
    '您使用目录密码登录。如需修改，请按公司修改密码的方式操作。',
  ],
})

const problems = defineProblems({
  ldapNotSetUp: [409, 'No directory is set up.', '尚未设置目录。'],
  ldapAddress: [503, 'The address cannot be reached: {detail}', '无法连接到该地址：{detail}'],
  ldapNoTls: [
    503,
    'The server offers no certificate for StartTLS, so no password was sent. Try ldaps://. It said: {detail}',
    '服务器不支持 StartTLS，因此未发送密码。请尝试 ldaps://。服务器返回：{detail}',
  ],
  ldapHandshake: [
    503,
    'The server did not complete an encrypted connection, so no password was sent. Check that it is running, and the port (usually 636 for ldaps://, 389 for ldap://): {detail}',
    '服务器未能完成加密连接，因此未发送密码。请检查服务器是否正常运行，以及端口是否正确（ldaps:// 通常为 636，ldap:// 通常为 389）：{detail}',
  ],
  ldapCertificate: [
    503,
    'The certificate could not be verified, so no password was sent. Check the CA and the host name: {detail}',
    '无法验证证书，因此未发送密码。请检查 CA 证书和主机名：{detail}',
  ],
  ldapNoPassword: [503, 'The bind needs the account’s password, and none is saved.', '绑定需要账号密码，但尚未保存。'],
  ldapBind: [
    503,
    'The bind failed. Check the account and its password: {detail}',
    '绑定失败，请检查账号和密码：{detail}',
  ],
  ldapBindUnanswered: [503, 'The server did not answer the bind: {detail}', '服务器未响应绑定请求：{detail}'],
  ldapSearch: [503, 'The search failed: {detail}', '搜索失败：{detail}'],
  ldapNoBase: [
    503,
    'The search failed: {detail} does not exist, or the account may not read it.',
    '搜索失败：{detail} 不存在，或该账号无权读取。',
  ],
  ldapUnreadable: [
    503,
    'The search did not return {detail}. Check the kind of directory, and what the account may read.',
    '搜索结果缺少 {detail}。请检查目录类型和该账号的读取权限。',
  ],
  ldapNobody: [
    503,
    'The search found nobody. Check the kind of directory, where people are, and the filter.',
    '未搜索到任何人。请检查目录类型、人员所在位置和过滤条件。',
  ],
  ldapRetype: [
    422,
    'The address or its encryption has changed, so type the password again.',
    '地址或加密方式已更改，请重新输入密码。',
  ],
  ldapBadFilter: [
    422,
    'The filter cannot be read. Write it as in (department=Sales). In a value, ( is \\28, ) is \\29 and \\ is \\5c.',
    '无法解析过滤条件。写法如 (department=Sales)；值中的 ( 写作 \\28，) 写作 \\29，\\ 写作 \\5c。',
  ],
  directoryDown: [
    503,
    'The company directory cannot be reached, so your password could not be checked. Try again shortly, or tell an administrator.',
    '无法连接企业目录，暂时不能验证您的密码。请稍后重试，或联系管理员。',
  ],
  directoryPasswordExpired: [
    409,
    'Your directory password has expired or must be changed. Change it on a company computer first.',
    '您的目录密码已过期或需要修改，请先在公司电脑上修改。',
  ],
  syncNameLinked: [
    409,
    'The account of this name is linked to another entry in the directory, such as a leaver’s. Unlink that account. Then rename it, or link and enable it if it is the same person.',
    '同名账号已关联到目录中的另一个条目（例如离职人员）。请先解除该账号的关联，再为其改名；如果是同一人，请重新关联并启用。',
  ],
  syncRenameBlocked: [
    409,
    'This is the new name of {detail}, but another account here has it. Rename or delete that account.',
    '这是 {detail} 的新用户名，但已被这里的另一个账号占用。请为该账号改名或将其删除。',
  ],
  syncMoved: [
    409,
    'Something has changed since that preview, so nothing was applied. This is what would happen now.',
    '预览之后情况有变，因此未应用任何更改。以下是最新的预览。',
  ],
  syncOvertaken: [
    409,
    'A later sync has finished meanwhile, so this one was dropped.',
    '另一次较新的同步已完成，本次已放弃。',
  ],
  linkNobody: [422, 'Tick at least one account.', '请至少选择一个账号。'],
  linkTooMany: [422, 'Link at most {count} accounts at a time.', '每次最多关联 {count} 个账号。'],
  linkMoved: [
    409,
    'Somebody has left the directory since that preview, so nothing was linked.',
    '预览之后有人已离开目录，因此未关联任何账号。',
  ],
})

declare module '../../common/language.js' {
  interface Messages {
    ldap: typeof messages
  }
  interface Problems {
    ldap: typeof problems
  }
}
