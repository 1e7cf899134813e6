import { defineMessages } from '../../common/language.js'

const messages = defineMessages({
  'conflicts.title': ['Duties kept apart', '职责分离'],
  'conflicts.intro': [
    'Any change that would give one person both actions of a pair is refused. The super administrators are exempt: what that group holds never counts, and only its members with an end date are judged on their other groups.',
    '任何会使一人同时拥有一对互斥权限的更改都将被拒绝。超级管理员不受此限制：该组的权限不计在内，仅有到期时间的成员仍按其所在的其他管理组判断。',
  ],
  'conflicts.pairs': ['Pairs', '互斥权限'],
  'conflicts.none': ['No duties are kept apart yet.', '还没有设置互斥权限。'],
  'conflicts.new': ['Keep two actions apart', '新增互斥权限'],
  'conflicts.first': ['This action', '权限'],
  'conflicts.typeToFind': [
    'Type part of its name or key, and choose from the list.',
    '输入名称或标识的一部分，再从列表中选择。',
  ],
  'conflicts.breaches': ['People who already hold both', '已同时拥有互斥权限的人'],
  'conflicts.breachesHint': [
    'Take each out of one of the groups, or take the action from it.',
    '请将其移出其中一个管理组，或收回该组的相应权限。',
  ],
  'conflicts.deleteEffect': ['One person can then be given both actions.', '删除后，同一人可以同时获得这两项权限。'],
  'conflicts.goesToo': ['The rule that keeps {name} apart is deleted with it.', '{name} 的互斥规则将一并删除。'],
})

declare module '../../common/language.js' {
  interface Messages {
    duties: typeof messages
  }
}
