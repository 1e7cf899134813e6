import type { TableName } from './tables.js'

// What other systems and people call things. Words are separated by spaces, and compared as `normalise` leaves them.

export const classicNames: Record<string, TableName> = {
  actioncolumn: 'columns',
  action: 'actions',
  groupmanager: 'groups',
  master: 'staff',
  actiongroup: 'grants',
  mastergroup: 'members',
}

/** A file with just such a name is that table. */
export const tableWords: Partial<Record<TableName, string>> = {
  columns: 'menucolumns 权限分栏 分栏',
  actions: 'permissions 权限',
  groups: 'roles 管理组 用户组 角色',
  staff: 'users people employees 人员 员工 用户',
  grants: '授权',
  members: 'memberships 成员',
  leads: 'groupleads 负责人',
  conditions: 'conditionsofgroups 管理组条件',
  mappings: '组映射',
  conflicts: 'dutieskeptapart 职责分离 互斥权限',
  rules: 'gatewayrules 规则 网关规则',
}

/** These only suggest a table, as do the words above within a longer name. */
export const tableHints: Partial<Record<TableName, string>> = {
  actions: 'permission',
  groups: 'group role',
  staff: 'user employee roster 通讯录 花名册',
  grants: 'grant',
  members: 'member membership',
  leads: 'lead leader leaders owner owners managers 组长',
}

const groupWords = 'group role 管理组 管理组名称 组名 组名称 用户组 角色 所属组'
const otherGroupWords = 'rolename 角色名称 角色名 用户组名称 所属角色'

/** Where a file has several headings for one column, those before a `>` are preferred to those after it. */
export const columnWords: Record<string, string> = {
  name: `login loginname signinname 登录名 登录名称 登录账号 登陆账号 登入账号
    > username user account 用户名 账号 账户 用户账号 使用者名称 使用者账号
    > samaccountname > loginid logonname userlogonname accountname 账号名 > userprincipalname upn 用户主体名称
    > 员工userid > name 用户名称`,
  truename: `realname fullname displayname 姓名 真实姓名 名字 员工姓名
    > 用户姓名 显示名称 显示名 employeename > 用户昵称 nickname`,
  firstname: 'givenname forename 名',
  lastname: 'surname familyname sn 姓 姓氏',
  sex: 'gender 性别 > 用户性别',
  birthday: 'dateofbirth birthdate dob 出生日期 生日 出生年月 出生年月日',
  dept: 'department 部门 所属部门 所在部门 部门名称 > deptname departmentname 主部门 归属部门',
  position: 'title jobtitle 职位 职务 岗位 > employeetitle 职称 岗位名称',
  position_desc: 'duties 职责 职位描述 职务描述 岗位描述 岗位职责 职位说明',
  office_phone: `workphone phone telephone 办公电话 办公室电话 工作电话 座机 电话
    > telephonenumber businessphone businessphones 座机号 > primaryphone phonenumber 联系电话 > 分机号 分机`,
  mobile: `mobilephone cellphone cell 手机 手机号 手机号码 移动电话
    > mobilenumber 联系手机 联系手机号 行动电话`,
  home_phone: '家庭电话 住宅电话',
  email: `mail emailaddress 邮箱 电子邮箱 电子邮件 邮件
    > primaryemail workemail 用户邮箱 企业邮箱 工作邮箱 邮箱地址 电邮 电子信箱 > 个人邮箱`,
  disabled: `停用 禁用 已停用 是否停用 是否禁用
    > isdisabled accountdisabled inactive suspended blocked blocksignin blockcredential signinblocked
      isfrozen 禁用状态 停用状态 冻结 是否冻结 阻止凭据 阻止登录`,
  enabled: '> isenabled enable accountenabled active isactive 启用 是否启用 启用状态 是否在职 是否有效',
  status: `> accountstatus userstatus employeestatus employmentstatus newstatus
    状态 账号状态 账户状态 用户状态 员工状态 人员状态 在职状态 激活状态`,
  deleted: '> isdeleted isresigned isexited delflag terminated 删除状态 删除标志 是否删除 是否离职',
  accountcontrol: '> useraccountcontrol',
  groups: `groupname roles ${groupWords} > ${otherGroupWords}`,
  groupname: `${groupWords} > ${otherGroupWords}`,
  groupinfo: 'description 说明 描述 备注 > 角色描述 roledescription groupdescription remark',
  action: 'key actionkey permission 权限 权限标识 权限代码 标识 > perms 权限字符',
  actionname: '权限名称 > 功能名称 菜单名称',
  actioncolumnname: 'column columnname menucolumn 分栏 分栏名称 权限分栏 > 所属分栏 所属菜单',
  url: 'address link 地址 链接 链接地址 > 菜单地址',
  viewmode: 'shownas 显示方式',
  open: 'opens 打开方式',
  order: 'sortorder 排序 顺序',
  icon: '图标',
  requestable: 'opentorequests 可申请 允许申请',
  otheraction: '互斥权限',
  reason: '原因 理由',
  host: '主机 域名',
  path: '路径',
  methods: 'method 方法 请求方法',
  expires: `expiry enddate ends until 到期 到期时间 到期日期 有效期 有效期至 截止日期
    > expirydate expiration expirationdate expiresat expireson expiredate validuntil validto
      到期日 过期时间 过期日期 失效日期 失效时间 截止时间 结束日期
    > accountexpirationdate > accountexpires`,
}

/** Each is the sign-in name in some systems and the real name in others, which then have a better sign-in name. */
export const eitherNameWords = 'name user 用户名称 用户名'

/** Headings of lists of groups and permissions, which otherwise look like lists of people. */
export const notStaffWords = 'users members membercount permissions actions groupscope groupcategory grouptype 成员'

interface System {
  /** A file is from this system if it has all of these headings. */
  marks: string
  /** The heading that is the sign-in name, if there is no usual one. */
  signInName?: string
  /** Headings with a meaning of their own there. */
  columns?: Record<string, string>
}

/** Entra, Active Directory, Okta, Keycloak, DingTalk, WeCom and RuoYi need only the words above. */
export const systems: Record<string, System> = {
  'Google Workspace': { marks: 'emailaddress orgunitpath', signInName: 'emailaddress' },
  Feishu: { marks: '用户id 姓名', signInName: '用户id' },
  'Feishu in English, WeCom’s API': { marks: 'userid department', signInName: 'userid' },
  'DingTalk’s short form': { marks: 'userid 姓名', signInName: 'userid' },
  'Microsoft 365 in Chinese': { marks: '名字 姓氏', columns: { 名字: 'firstname' } },
  'Other lists with both names in Chinese': { marks: '名字 姓', columns: { 名字: 'firstname' } },
  Moodle: { marks: 'username firstname lastname', columns: { phone1: 'office_phone', phone2: 'mobile' } },
  JeecgBoot: { marks: '登录账号 删除状态 座机号', columns: { 电话: 'mobile' } },
  'RuoYi’s table': { marks: 'delflag phonenumber', columns: { phonenumber: 'mobile' } },
}

export const statusWords = {
  off: `disabled inactive suspended deactivated deprovisioned archived blocked locked terminated deleted revoked
    resigned left leaver former expired frozen banned
    停用 已停用 禁用 已禁用 冻结 已冻结 锁定 已锁定 离职 已离职 暂停 已暂停 删除 已删除 注销 已注销 退休 已退休 退出企业 失效 无效`,
  on: 'active enabled normal employed 正常 启用 已启用 在职 有效 未禁用 未停用',
  /** These say nothing on whether somebody is disabled. */
  neutral: `staged provisioned pending invited recovery passwordexpired lockedout probation fulltime parttime
    已激活 未激活 未加入 待激活 未删除 试用 试用期 正式 实习 待离职 全职 兼职`,
}

export const yesWords = 'yes y true t 1 是 ✓ √'
export const noWords = 'no n false f 0 否'

/** Written where there is nothing to write. */
export const blankWords = '- -- — / n/a na none null (null) [null] \\n 无 無 空'
/** The dates are the zeros of MySQL and Excel. */
export const unknownWords = 'unknown unspecified 未知 不详 不詳 保密 未填 未填写 未设置 0000-00-00 1900-01-00 1900/1/0'
/** The numbers are Active Directory's. */
export const neverWords = `never permanent unlimited indefinite forever 0 9223372036854775807
  长期 長期 长期有效 長期有效 永久 永久有效 永不过期 无限期 無限期 无期限 不限`

/** The traditional characters of all the words here, each followed by its simplified form. */
export const traditionalPairs = `帳账 帐账 號号 戶户 錄录 陸陆 稱称 實实 員员 顯显 暱昵 別别 門门 屬属 歸归 職职 務务 崗岗 責责
  說说 辦办 電电 話话 機机 聯联 繫系 絡络 碼码 動动 郵邮 業业 個个 狀状 態态 凍冻 結结 啟启 啓启 刪删 標标 誌志 離离 組组 備备
  註注 權权 識识 欄栏 鏈链 順顺 圖图 請请 許许 徑径 時时 間间 過过 負负 長长 規规 則则 網网 關关 體体 鎖锁 暫暂 銷销 無无 試试
  習习 選选 訊讯 冊册 憑凭 據据 單单`
