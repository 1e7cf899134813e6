import { defineMessages } from '../../common/language.js'

const messages = defineMessages({
  'link.bulk': ['Link existing staff', '关联现有人员'],
  'directory.title': ['Directory', '企业目录'],
  'directory.intro': [
    'Staff can sign in with their company account, and join and leave here as they do there.',
    '员工可以使用公司账号登录，入职和离职也随之同步。',
  ],
  'directory.firstStep': [
    'First connect a source, then map its groups to groups here.',
    '请先连接一个来源，再把它的组映射到这里的管理组。',
  ],
  'directory.on': ['Connected', '已连接'],
  'directory.off': ['Not set up', '未设置'],
  'directory.setUp': ['Set up', '设置'],
  'directory.settings': ['Settings', '连接设置'],
  'directory.superOnly': ['A super administrator can set this up.', '此项需由超级管理员设置。'],
})

declare module '../../common/language.js' {
  interface Messages {
    directory: typeof messages
  }
}
