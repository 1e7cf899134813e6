import { defineMessages } from '../../common/language.js'

const messages = defineMessages({
  'oidc.title': ['OpenID Connect', 'OpenID Connect'],
  'oidc.about': [
    'A button on the sign-in page, for Entra, Okta, Keycloak, Google and others.',
    '在登录页提供一个按钮，支持 Entra、Okta、Keycloak、Google 等。',
  ],
  'oidc.defaultName': ['your company account', '企业账号'],
  'oidc.signIn': ['Sign in with {provider}', '使用 {provider} 登录'],
  'oidc.orPassword': ['or with a password', '或使用密码'],
  'oidc.refused': ['Company sign-in did not succeed', '企业账号验证未成功'],
  'oidc.backToSignIn': ['Back to sign-in', '返回登录页'],
  'oidc.otherAccount': ['Use another account', '换一个账号'],
  'oidc.back': ['Go back', '返回'],
  'oidc.skipped': [
    'Some groups or details of your company account could not be taken over. An administrator can see why in the audit log.',
    '您企业账号的部分组或资料未能同步，管理员可在审计日志中查看原因。',
  ],
  'proof.oidc': ['company sign-in', '企业账号'],
  'event.oidc.skipped': ['Company account not fully applied', '企业账号信息未完全同步'],
  'sentence.oidc.skipped': [
    'A rule refused some groups or details of {person} at their company sign-in.',
    '{person} 使用企业账号登录时，部分组或资料被规则拒绝。',
  ],

  'oidc.provider': ['Provider', '身份提供方'],
  'oidc.people': ['People and groups', '人员与组'],
  'oidc.matching': ['People from other sources', '来自其他来源的人员'],
  'oidc.matchingHint': [
    'A match links the person at their first company sign-in. Choose a claim that people cannot edit. Super administrators and unverified email addresses are never matched.',
    '匹配成功的人员会在首次使用企业账号登录时自动关联。请选择用户无法自行修改的声明。超级管理员和未经验证的邮箱不参与匹配。',
  ],
  'field.oidc.issuer': ['Issuer', '颁发者（Issuer）'],
  'field.oidc.clientId': ['Client ID', '客户端 ID'],
  'field.oidc.clientSecret': ['Client secret', '客户端密钥'],
  'field.oidc.label': ['Name on the button', '按钮上的名称'],
  'field.oidc.scopes': ['Scopes', '授权范围（Scope）'],
  'field.oidc.idClaim': ['Id claim', '标识声明'],
  'field.oidc.groupsClaim': ['Groups claim', '组声明'],
  'field.oidc.createStaff': ['Create staff at their first sign-in', '首次登录时创建人员'],
  'field.oidc.scimMatch': ['Match people from SCIM by', 'SCIM 人员的匹配依据'],
  'field.oidc.scimClaim': ['Claim to compare, for SCIM', '用于比对 SCIM 的声明'],
  'field.oidc.directoryMatch': ['Match people from LDAP by', 'LDAP 人员的匹配依据'],
  'field.oidc.directoryClaim': ['Claim to compare, for LDAP', '用于比对 LDAP 的声明'],
  'oidc.issuerHint': [
    'Exactly as the provider gives it, with any final /. Empty turns company sign-in off.',
    '须与提供方给出的完全一致，包括末尾的 /。留空即关闭企业账号登录。',
  ],
  'oidc.labelHint': ['As in “Sign in with Microsoft”.', '例如“使用 Microsoft 登录”。'],
  'oidc.scopesHint': ['For Okta’s groups, add groups.', '如需 Okta 的组，请加上 groups。'],
  'oidc.idClaimHint': [
    'A value that never changes: sub, or oid for Entra. Existing links depend on it.',
    '须是永不改变的值：sub，Entra 则用 oid。已有的关联都依赖于它。',
  ],
  'oidc.groupsClaimHint': [
    'Read at each sign-in. Its values give nothing until they are mapped.',
    '每次登录时读取。其中的值须经映射才会带来权限。',
  ],
  'oidc.createStaffHint': [
    'With Yes, everybody whom the provider lets in gets an account here.',
    '选“是”后，凡是提供方允许登录的人都会在这里获得账号。',
  ],
  'oidc.claimHint': ['Empty means the id claim.', '留空则使用标识声明。'],
  'oidc.choice.yes': ['Yes', '是'],
  'oidc.choice.no': ['No', '否'],
  'oidc.choice.off': ['Do not match', '不匹配'],
  'oidc.choice.name': ['Sign-in name', '用户名'],
  'oidc.choice.email': ['Email', '电子邮箱'],
  'oidc.choice.id': ['objectGUID or entryUUID', 'objectGUID 或 entryUUID'],
  'oidc.redirect': ['Redirect address', '重定向地址'],
  'oidc.redirectHint': [
    'Register Menugate with the provider as a web application, with this address.',
    '请在提供方处把 Menugate 注册为 Web 应用，并填写此地址。',
  ],
  'oidc.redirectGuessed': [
    'It follows the address that you are using now. Set MENUGATE_PUBLIC_URL to fix it.',
    '此地址取自您当前访问的网址。设置 MENUGATE_PUBLIC_URL 可将其固定。',
  ],
  'oidc.test': ['Save and test', '保存并测试'],
  'oidc.testPassed': ['Saved. Every step of the test passed.', '已保存，各项测试均已通过。'],
  'oidc.testFailed': ['Saved, but the test failed at this step: {step}.', '已保存，但测试在这一步失败：{step}。'],
  'oidc.testLimit': [
    'Only a real sign-in proves the redirect address and the claims, and with some providers the secret. Try it by linking your own account.',
    '重定向地址、声明以及部分提供方的密钥，只有实际登录一次才能验证。可以关联您自己的账号来试一试。',
  ],
  'oidc.passed': ['Passed', '通过'],
  'oidc.failed': ['Failed', '失败'],
  'oidc.step.address': ['Address', '地址'],
  'oidc.step.certificate': ['Certificate', '证书'],
  'oidc.step.discovery': ['Discovery document', '发现文档'],
  'oidc.step.issuer': ['Issuer', '颁发者'],
  'oidc.step.keys': ['Signing keys', '签名密钥'],
  'oidc.step.client': ['Client ID and secret', '客户端 ID 和密钥'],
  'oidc.linkedPeople': ['Linked people', '已关联人数'],
  'oidc.newcomers': ['Newcomers', '新用户'],
  'oidc.newcomersCreated': ['Get an account at their first sign-in', '首次登录时获得账号'],
  'oidc.newcomersRefused': ['Must be linked or matched first', '须先关联或匹配'],

  'oidc.account': ['Company account', '企业账号'],
  'oidc.link': ['Link a company account', '关联企业账号'],
  'oidc.linkNow': ['Link', '关联'],
  'oidc.linked': ['The company account is linked.', '企业账号已关联。'],
  'oidc.unlinked': ['The company account is unlinked.', '已解除与企业账号的关联。'],
  'oidc.linkOwnHint': [
    'You will be asked to sign in with your company account. From then on it signs you in here too.',
    '接下来需要登录您的企业账号。此后即可用它登录本系统。',
  ],
  'oidc.linkedAs': ['You can sign in with the company account {account}.', '您可以使用企业账号 {account} 登录。'],
  'oidc.unlinkOwnHint': [
    'Unlinking takes you out of the groups that only this account gives you.',
    '解除关联后，您将退出仅由此账号带来的管理组。',
  ],
  'oidc.linkEffect': [
    'Whoever has this company account will be able to sign in as {name}.',
    '持有此企业账号的人将能够以 {name} 的身份登录。',
  ],
  'field.subject': ['Id at the source', '来源中的标识'],
  'field.login': ['Name at the source', '来源中的名称'],
  'oidc.subjectHint': [
    'The value of the claim {claim}, with the same letter case. A refused sign-in shows it.',
    '声明 {claim} 的值，区分大小写。登录被拒绝时页面上会显示该值。',
  ],
  'field.pairs': ['Names and ids', '用户名和标识'],
  'oidc.pairsHint': [
    'One person a line: the sign-in name here, then the value of their claim “{claim}”. Two columns from a spreadsheet will do.',
    '每行一人：先写这里的用户名，再写其“{claim}”声明的值。可直接粘贴表格中的两列。',
  ],
  'oidc.preview': ['Preview', '预览'],
  'oidc.previewSummary': [
    '{ready|person|people} will be linked, and {left|line|lines} left out.',
    '将关联 {ready} 人，略过 {left} 行。',
  ],
  'oidc.line': ['Line {line}', '第 {line} 行'],
  'oidc.outcome': ['Result', '结果'],
  'oidc.willLink': ['Will be linked', '将被关联'],
  'oidc.linkThese': ['Link {count|person|people}', '关联 {count} 人'],
  'oidc.linkedMany': ['Linked {count|person|people}.', '已关联 {count} 人。'],

  'oidc.confirm': ['Confirm with {provider}', '使用 {provider} 确认身份'],
  'oidc.confirmFirst': [
    'First confirm that it is you. You will come back to this page.',
    '请先确认是您本人，随后会返回此页面。',
  ],
  'oidc.confirmInstead': ['Or confirm with {provider}', '或使用 {provider} 确认身份'],
  'oidc.confirmed': ['You have confirmed that it is you.', '已确认是您本人。'],
})

declare module '../../common/language.js' {
  interface Messages {
    oidc: typeof messages
  }
}
