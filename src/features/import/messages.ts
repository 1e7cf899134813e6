import { defineMessages, defineProblems } from '../../common/language.js'

const messages = defineMessages({
  'import.title': ['Import', '导入'],
  'import.preview': ['Preview', '预览'],
  'import.confirm': ['Confirm', '确认导入'],
  'import.done': ['The import is complete.', '导入完成。'],
  'import.filesHint': [
    'CSV or TSV files, or an .xlsx workbook with a sheet per table. Up to {size} MB and {rows|row|rows} in all. Nothing changes until you confirm.',
    'CSV、TSV 文件，或每个工作表对应一张表的 .xlsx 工作簿。合计不超过 {size} MB、{rows|行|行}。确认之前不会做任何更改。',
  ],
  'import.detect': ['Detect automatically', '自动识别'],
  'import.prune': ['Also remove what the files do not list', '同时移除文件中未列出的内容'],
  'import.pruneHint': [
    'Grants, memberships given by hand, leads, conditions, mappings, duties kept apart and rules, for the tables that you upload. People are never deleted.',
    '仅限所上传表中的授权、手动添加的成员、负责人、条件、映射、互斥权限和规则，不会删除人员。',
  ],
  'import.pruned': ['Not in the files', '文件中未列出'],
  'import.templates': ['Templates', '模板'],
  'import.templatesHint': [
    'Leave out any table or column that you do not need. Chinese headings work too, and so do dumps of the six classic tables.',
    '不需要的表和列可以省略。支持中文表头（如用户名、姓名、部门），也支持经典六表的导出文件。',
  ],
  'import.row': ['row {row}', '第 {row} 行'],
  'import.table': ['Table', '表'],
  'import.what': ['Change', '操作'],
  'import.values': ['Values', '内容'],
  'import.unchanged': ['Left alone', '不变'],
  'import.nothing': [
    'These files match what is stored. There is nothing to import.',
    '文件内容与现有数据一致，无需导入。',
  ],
  'import.access': [
    '{gaining|person gains|people gain} access, and {losing|person loses|people lose} some.',
    '{gaining} 人获得权限，{losing} 人失去权限。',
  ],
  'import.gains': ['Gains', '获得'],
  'import.loses': ['Loses', '失去'],
  'import.unknownColumns': [
    'These columns are not recognised and are left out: {detail}',
    '以下列无法识别，将被忽略：{detail}',
  ],
  'import.passwords': [
    'Passwords are not carried over. New staff choose their own through a one-time link.',
    '密码不会导入。新人员通过一次性链接自行设置密码。',
  ],
  'import.skippedSheet': [
    'This sheet is not one of the tables and is left out.',
    '此工作表不对应任何一张表，将被忽略。',
  ],
  'import.ignoredSheet': ['This is left out, as chosen.', '已按所选忽略。'],
  'import.hiddenSheet': ['This sheet is hidden and is left out.', '此工作表已隐藏，将被忽略。'],
  'import.layoutRows': [
    'These rows are titles, notes, counts or other things than records, and are left out: {detail}',
    '以下各行是标题、说明、统计等非记录内容，将被忽略：{detail}',
  ],
  'import.invisibleNames': ['These names hold invisible characters: {detail}', '以下名称含有不可见字符：{detail}'],
  'import.newStaff': ['{count|new person has|new people have} no password yet', '{count} 名新人员尚未设置密码'],
  'import.linksHint': [
    'Send each person their own link. It works once, within {hours} hours. Downloading again replaces the links that are still unused.',
    '请把链接分别发给本人。链接仅可使用一次，{hours} 小时内有效。再次下载会使尚未使用的旧链接失效。',
  ],
  'import.links': ['Download one-time links', '下载一次性链接'],
  'import.endedRows': [
    'The end date of these rows has passed, so they give no membership: {detail}',
    '以下各行已过期，不会产生成员资格：{detail}',
  ],
  'import.joinedLines': [
    'In these rows a quoted cell runs over several lines. If a quotation mark is stray, the rows inside it are not imported: {detail}',
    '以下各行有跨多行的带引号单元格。如果引号是多余的，其中包含的行不会被导入：{detail}',
  ],
  'target.id': ['Id in the old system', '原系统中的编号'],
  'target.masterid': ['Person’s id in the old system', '原系统中的人员编号'],
  'target.groupid': ['Group’s id in the old system', '原系统中的管理组编号'],
  'target.actionid': ['Action’s id in the old system', '原系统中的权限编号'],
  'target.groups': ['Groups', '所属管理组'],
  'target.firstname': ['First name', '名'],
  'target.lastname': ['Last name', '姓'],
  'target.enabled': ['Enabled', '启用'],
  'target.status': ['Status, in words', '状态（文字）'],
  'target.deleted': ['Deleted or left', '已删除或已离职'],
  'target.accountcontrol': ['Active Directory account flags', 'Active Directory 账号标志'],
  'table.columns': ['Menu columns', '权限分栏'],
  'table.actions': ['Actions', '权限'],
  'table.groups': ['Groups', '管理组'],
  'table.staff': ['Staff', '人员'],
  'table.grants': ['Actions of groups', '授权'],
  'table.members': ['Members of groups', '成员'],
  'table.rules': ['Gateway rules', '网关规则'],
  'table.leads': ['Leads of groups', '负责人'],
  'table.conditions': ['Conditions of groups', '管理组条件'],
  'table.mappings': ['Mappings', '组映射'],
  'table.conflicts': ['Duties kept apart', '职责分离'],
  'event.import.applied': ['Files imported', '导入文件'],
  'import.endedRemoves': [
    'These rows have an end that has passed, so they remove a membership that exists now, even without pruning: {detail}',
    '以下行的到期时间已过，即使不清理，也会移除现有的成员关系：{detail}',
  ],
})

const problems = defineProblems({
  noFiles: [422, 'Choose at least one CSV, TSV or .xlsx file.', '请至少选择一个 CSV、TSV 或 .xlsx 文件。'],
  emptyFile: [422, 'The file is empty.', '文件为空。'],
  unknownTable: [
    422,
    'No table fits these headings. Choose the table and its columns, or use the headings of a template.',
    '无法根据表头判断对应哪张表。请选择表和各列的含义，或使用模板中的表头。',
  ],
  severalTables: [
    422,
    'This fits more than one table ({detail}). Choose which it is.',
    '此文件符合多张表（{detail}），请选择其中一张。',
  ],
  noSignInName: [
    422,
    'Choose the column that holds the sign-in name, such as a staff number or an email address.',
    '请选择作为用户名的列，例如工号或电子邮箱。',
  ],
  listsLeavers: [
    422,
    'Its name or title says that these people have left, but no column disables them. Leave it out, add a column “disabled”, or choose its table to import them as they are.',
    '名称或标题表明这些人已离职，但没有任何一列将其停用。请选择不导入、添加“停用”列，或选择数据表以按原样导入。',
  ],
  leaversBelow: [
    422,
    'This line says that the people below it have left, but no column disables them. Remove their rows, or mark them in a column “disabled”. If they have not left, remove this line.',
    '此行表明下方的人员已离职，但没有任何一列将其停用。请删除这些行，或在“停用”列中标明；如果他们并未离职，请删除此行。',
  ],
  looksLikeStatus: [
    422,
    'This column looks like a status, and leaving it out could give access that has ended. Choose what it means, or leave it out on purpose, after removing any rows that should not count.',
    '此列像是状态，忽略它可能让已停用的权限生效。请选择它的含义，或先删除不应导入的行，再明确选择忽略。',
  ],
  looksLikeEnd: [
    422,
    'This column looks like an end date, and leaving it out could make temporary access last. Choose what it means, or leave it out on purpose.',
    '此列像是到期日期，忽略它可能让临时权限长期有效。请选择它的含义，或明确选择忽略。',
  ],
  endWithoutGroups: [
    422,
    'An end date applies to the groups in its row, and no column lists groups, so it would end nothing. Choose the column of groups, or leave this one out on purpose.',
    '到期日期只作用于同一行的管理组，而文件中没有管理组列，因此它不会生效。请选择管理组列，或明确选择忽略此列。',
  ],
  hiddenRows: [
    422,
    'These rows are hidden or filtered out: {detail}. Choose whether to import them.',
    '以下各行已被隐藏或筛选掉：{detail}。请选择是否导入。',
  ],
  unclearDates: [
    422,
    '{detail} could have the day or the month first, and the other dates in this column do not settle it. Choose the date order.',
    '{detail} 可能是日在前，也可能是月在前，此列的其他日期也无法确定。请选择日期顺序。',
  ],
  otherDateOrder: [
    422,
    '{detail} does not have the chosen order of day and month.',
    '{detail} 不符合所选的日、月顺序。',
  ],
  noSuchSheet: [
    422,
    'A table is chosen for {detail}, but no file or sheet has that name.',
    '为“{detail}”指定了表，但没有此名称的文件或工作表。',
  ],
  noSuchHeading: [
    422,
    'A column is chosen for {detail}, but no file has that heading.',
    '为“{detail}”指定了列，但所有文件中都没有此表头。',
  ],
  anotherTable: [
    422,
    'Another table begins in this row. Give each table a file or sheet of its own.',
    '此行是另一张表的表头。请把每张表放在单独的文件或工作表中。',
  ],
  invisibleCharacter: [
    422,
    'There is an invisible character in {detail}. Type the name afresh.',
    '{detail} 中含有不可见字符，请重新输入该名称。',
  ],
  missingColumn: [422, 'No header row has the required columns: {detail}', '找不到包含必填列的表头：{detail}'],
  repeatedColumn: [
    422,
    'This column means the same as {detail}. Leave one of them out.',
    '此列与“{detail}”含义相同，请忽略其中一列。',
  ],
  extraCells: [
    422,
    'This row has more cells than the header. Put quotation marks around a value that holds the separator.',
    '此行的单元格多于表头。含分隔符的值请加上引号。',
  ],
  notOneOf: [422, 'Use one of these: {detail}', '请使用以下值之一：{detail}'],
  contradicts: [422, 'The same record has another value at {detail}.', '同一条记录在 {detail} 处的值不同。'],
  danglingId: [
    422,
    'No row of the given files has the id {detail}. Add the file that it points to, or remove this row.',
    '所给文件中没有编号为 {detail} 的记录。请补上它指向的文件，或删除此行。',
  ],
  repeatedId: [
    422,
    'Two rows have the id {detail}, so it is unclear which is meant.',
    '有两条记录的编号都是 {detail}，无法确定所指。',
  ],
  unknownRecord: [
    422,
    '{detail} does not exist, and no file of this import adds it.',
    '{detail} 不存在，本次导入的文件中也没有。',
  ],
  tooManyFiles: [422, 'Import at most {detail} files at a time.', '一次最多导入 {detail} 个文件。'],
  filesTooLarge: [
    422,
    'The files are larger than the limit of {detail} MB. Import them in parts.',
    '文件超过了 {detail} MB 的上限，请分批导入。',
  ],
  dataMoved: [
    409,
    'The data changed after your preview. Nothing was imported. Check what the files would do now.',
    '预览之后数据发生了变化，未导入任何内容。请重新核对。',
  ],
  totalRow: [
    422,
    'This looks like a row of totals. Delete it or, if it is a person, fill in the column disabled.',
    '这看起来是合计行。请删除；如果确实是人员，请填写“停用”列。',
  ],
  superNameClash: [
    422,
    '{detail} is this installation’s name for the super administrators, but in these files it seems to be another group. Rename it there, or write “Super administrators” if they are meant.',
    '“{detail}”是本系统超级管理员组的名称，但在这些文件中它似乎是另一个管理组。请在文件中改名；如果确实指超级管理员，请写“超级管理员”。',
  ],
  twinNames: [
    422,
    'Two accounts have this name but for letter case or width. Rename one of them first.',
    '有两个账号的用户名仅大小写或全半角不同，请先重命名其中一个。',
  ],
  sameName: [
    422,
    'Another record has the same name, at {detail}. Rename one of them.',
    '{detail} 处的另一条记录与此同名，请重命名其中一个。',
  ],
})

declare module '../../common/language.js' {
  interface Messages {
    import: typeof messages
  }
  interface Problems {
    import: typeof problems
  }
}
