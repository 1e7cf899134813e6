import { defineMessages } from '../../common/language.js'

const messages = defineMessages({
  'reading.title': ['How the files were read', '文件的读取方式'],
  'reading.unclear': ['Say how to read the files', '请确认文件的读取方式'],
  'reading.needsAnswer': ['Needs an answer', '需要确认'],
  'reading.recalled': ['As confirmed before', '沿用上次的选择'],
  'reading.hiddenSheet': ['Hidden sheet', '隐藏的工作表'],
  'reading.table': ['Read as', '读取为'],
  'reading.dates': ['Dates', '日期顺序'],
  'reading.dmy': ['Day first: 25/03/1990', '日在前：25/03/1990'],
  'reading.mdy': ['Month first: 03/25/1990', '月在前：03/25/1990'],
  'reading.hiddenRows': ['{count|hidden row|hidden rows}', '{count} 个隐藏行'],
  'reading.include': ['Import them', '一并导入'],
  'reading.ignore': ['Leave out', '不导入'],
  'reading.heading': ['Heading', '表头'],
  'reading.samples': ['Sample values', '示例值'],
  'reading.goesTo': ['Goes to', '对应字段'],
  'reading.again': ['Read again', '重新读取'],
  'reading.moved': [
    'You changed how a file is read, so nothing was imported yet. Check this new preview.',
    '您更改了文件的读取方式，因此尚未导入。请检查这份新的预览。',
  ],
  'reading.otherFiles': ['Choose other files', '重新选择文件'],
  'import.newSupers': [
    '{count|person becomes a super administrator|people become super administrators}',
    '{count} 人将成为超级管理员',
  ],
  'import.newSupersHint': [
    'They can then do everything, here and in every connected system.',
    '超级管理员可以在本系统和所有接入的系统中执行任何操作。',
  ],
})

declare module '../../common/language.js' {
  interface Messages {
    importPage: typeof messages
  }
}
