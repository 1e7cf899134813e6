import { defineMessages } from '../../common/language.js'

const messages = defineMessages({
  'home.title': ['Welcome, {name}', '欢迎，{name}'],
  'home.nothing': ['Your menu is empty', '您的菜单暂无内容'],
  'home.ask': ['Ask an administrator to add you to a group.', '请联系管理员将您加入管理组。'],
  'home.start': ['From your menu', '我的菜单'],
  'home.pinHint': [
    'Pin what you use most. It then leads this page and the menu, in every browser.',
    '将常用的菜单项置顶后，在任何浏览器中它们都会排在首页和菜单的最前面。',
  ],
  'home.steps': ['First steps', '开始使用'],
  'home.stepActions': ['Add a menu column and its actions', '添加权限分栏及其权限'],
  'home.stepGroups': ['Create a group and tick its actions', '创建管理组并勾选权限'],
  'home.stepImport': ['Or import all of these from spreadsheets', '也可以从表格一次导入以上内容'],
  'home.stepStaff': ['Add staff and put them in groups', '添加人员并加入管理组'],
  'home.done': ['Done', '已完成'],
  'home.attention': ['Needs attention', '待处理'],
  'home.noPassword': ['{count|person has|people have} no password yet', '{count} 人尚未设置密码'],
  'home.adminNoSecondStep': [
    '{count|administrator has|administrators have} no second step',
    '{count} 名管理员未开启两步验证',
  ],
  'home.noGroup': ['{count|person is|people are} in no group', '{count} 人未加入任何管理组'],
  'home.recent': ['Recent changes', '最近变更'],
  'home.unlinked': ['This item has no page yet', '此菜单项尚未关联页面'],
  'home.unlinkedHint': [
    'You hold this action, but nobody has given it an address.',
    '您拥有此权限，但它还没有设置链接地址。',
  ],
  'home.setUrl': ['Set its address', '设置链接地址'],
  'home.requests': ['{count|request is|requests are} waiting for your decision', '{count} 个申请等待您审批'],
  'home.breaches': [
    '{count|person holds|people hold} duties that must be kept apart',
    '{count} 人同时持有须分离的职责',
  ],
  'home.ending': [
    '{count|person has|people have} a membership that ends within 7 days',
    '{count} 人的成员资格将在 7 天内到期',
  ],
  'home.dormant': [
    '{count|person has|people have} access but no sign-in for 90 days',
    '{count} 人拥有权限但已 90 天未登录',
  ],
  'home.emptyGroups': ['{count|group has|groups have} no members', '{count} 个管理组没有成员'],
})

declare module '../../common/language.js' {
  interface Messages {
    home: typeof messages
  }
}
