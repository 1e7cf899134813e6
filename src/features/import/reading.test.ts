import { strToU8, zipSync } from 'fflate'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { limits } from '../../common/limits.js'
import { numberText } from '../../sheets/numbers.js'
import { startApp } from '../../test-support/app.js'
import { exportFiles, faultsOf, importFiles } from '../../test-support/transfer.js'

const groups = { 'groups.csv': 'groupname\n销售\nBuyers\n' }
const clean = `name,truename,dept,sex,birthday,mobile,disabled,groups
007,张伟,销售部,male,1990-03-25,13800138000,no,销售;Buyers
ann,李静,,female,1985-12-01,,yes,Buyers
`
const spreadsheet = (text, delimiter) => text.replace('销售;Buyers', '销售、Buyers').replaceAll(',', delimiter)

function workbook(rows, { workbookPr = '', after = '', strings = [], more = {} } = {}) {
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="r">${workbookPr}<sheets><sheet name="Sheet1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': '<Relationships><Relationship Id="a" Target="/xl/s.xml"/></Relationships>',
    'xl/sharedStrings.xml': `<sst>${strings.map((item) => `<si>${item}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" formatCode="yyyy&quot;年&quot;m&quot;月&quot;d"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="31"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
    'xl/s.xml': `<x:worksheet><x:sheetData>${rows.map((cells) => `<x:row>${cells.map(cell).join('')}</x:row>`).join('')}</x:sheetData>${after}</x:worksheet>`,
    ...more,
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])))
}
const cell = (text) => (text.startsWith('<') ? text : `<c t="inlineStr"><is><t>${text}</t></is></c>`)
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`
const excelRows = (shift) => [
  ['员工名单'],
  [],
  clean.split('\n')[0].split(','),
  [
    number(7, 1),
    '<c t="s"><v>0</v></c>',
    '&#x9500;售部',
    '男',
    number(32957 - shift, 2),
    number('1.3800138E10'),
    '<c t="b"><v>0</v></c>',
    '销售\nBuyers',
  ],
  [
    'ann',
    '<c t="str"><f>A1</f><v>李静</v></c>',
    '<c r="D5" t="inlineStr"><is><t>女</t></is></c>',
    number(31382 - shift, 3),
    '<c/>',
    '是',
    'Buyers',
  ],
]
const strings = ['<r><t>张</t></r><r><t>伟</t></r><rPh><t>zhang</t></rPh>']

test('a list of staff reads the same however it was saved', async () => {
  const site = await startApp()
  await importFiles(site, { ...groups, 'staff.csv': clean })
  expect((await exportFiles(site))['staff.csv']).toContain(
    '\r\n007,张伟,male,1990-03-25,销售部,,,,13800138000,,,no\r\n',
  )
  const variants = {
    bom: `\ufeff${clean}`,
    gbk: iconv.encode(clean, 'gbk'),
    ...Object.fromEntries(
      ['utf-16le', 'utf-16be'].flatMap((name) =>
        [true, false].map((addBOM) => [name + addBOM, iconv.encode(spreadsheet(clean, '\t'), name, { addBOM })]),
      ),
    ),
    semicolons: spreadsheet(clean, ';'),
    hint: `sep=|\r\n${spreadsheet(clean, '|')}`,
    numeric: clean.replace('13800138000', '"13,800,138,000"'),
    decimal: clean.replace('13800138000', '13800138000.0'),
    cr: clean.replaceAll('\n', '\r'),
    crlf: clean.replaceAll('\n', '\r\n').trimEnd(),
    titled: `"Staff; all, 2026"\n\n${clean.replaceAll('\n', ',,\n,,,\n')}`,
    joined: clean + clean,
    padded: clean.replaceAll(',', ' , ').replace(/^.*/, (header) => header.toUpperCase()),
    chinese: `用户名*,姓名,部门,性别,出生日期（选填）,手机号,是否停用,角色
="007",张伟,销售部,男,1990年3月25日,13800138000,否,销售，Buyers\nANN,李静,,女,1985/12/1 0:00,,是,Buyers`,
    otherDates: clean
      .replace('1990-03-25', '25/03/1990')
      .replace('1985-12-01', '31382')
      .replace('销售;Buyers', '"销售, Buyers"'),
    excel: workbook(excelRows(0), { strings }),
    excel1904: workbook(excelRows(1462), { strings, workbookPr: '<workbookPr date1904="1"/>' }),
  }
  for (const [name, content] of Object.entries(variants)) {
    const { counts, notices } = await importFiles(site, { [name]: content })
    const same = { added: 0, changed: 0, removed: 0 }
    expect({ counts, notices }, name).toEqual({
      counts: [
        { table: 'staff', ...same, unchanged: 2 },
        { table: 'members', ...same, unchanged: 3 },
      ],
      notices: [],
    })
  }
})

test('an encoding is guessed only where it has no rival', async () => {
  const site = await startApp()
  const file = (truename, encoding) => ({ 'staff.csv': iconv.encode(`name,truename\nann,${truename}\n`, encoding) })
  const stored = () => site.one('SELECT truename FROM master')
  for (const [truename, encoding] of [
    ['Müller O’Neil', 'windows-1252'],
    ['José €', 'windows-1252'],
    ['IT部', 'gbk'],
    ['王𠮷', 'gb18030'],
    ['José', 'utf-8'],
    ['Иван', 'utf-8'],
  ]) {
    await importFiles(site, file(truename, encoding))
    expect(stored()).toBe(truename)
  }
  for (const [truename, encoding] of [
    ['Conceição', 'windows-1252'],
    ['钱谢', 'gb18030'],
    ['許功蓋', 'big5'],
    ['Иван Петров', 'windows-1251'],
    ['김민수', 'euc-kr'],
    ['José Müller', 'macintosh'],
  ]) {
    expect(await faultsOf(site, file(truename, encoding)), truename).toEqual(['staff.csv uncertainEncoding'])
    await importFiles(site, file(truename, encoding), { encoding })
    expect(stored()).toBe(truename)
  }
})

test('every bad row is reported at once, and nothing is imported', async () => {
  const site = await startApp()
  const before = site.snapshot()
  const faults = await faultsOf(site, {
    ...groups,
    '人员.csv': `用户名,出生日期,手机,性别,姓名,groups\ngood\n\na,03/04/1990,1.38E+10,1\ntwo words,1990-02-30\nb,,,,张??\ufffd\nc,,,,Doe, Jane,x\nd,,,,,Nowhere\nD,1990-01-01\n合计`,
    'rights.csv': 'groupname,action\nBuyers,missing\n',
    'book.xlsx': workbook([
      ['name', 'mobile'],
      ['e', '<c t="e"><v>#N/A</v></c>'],
      ['f', number('1.10101199003251E+17')],
      ['g', '<c><f>A1</f></c>'],
    ]),
  })
  expect(faults).toEqual([
    '人员.csv:4:出生日期 unclearDates',
    '人员.csv:4:手机 roundedNumber',
    '人员.csv:4:性别 notOneOf',
    '人员.csv:5:用户名 badName',
    '人员.csv:5:出生日期 badDate',
    '人员.csv:6:姓名 lostCharacters',
    '人员.csv:7 extraCells',
    '人员.csv:8:groups unknownRecord',
    '人员.csv:9:出生日期 contradicts',
    '人员.csv:10:用户名 totalRow',
    'book.xlsx [Sheet1]:2:mobile errorCell',
    'book.xlsx [Sheet1]:3:mobile roundedNumber',
    'book.xlsx [Sheet1]:4:mobile errorCell',
    'rights.csv:2:action unknownRecord',
  ])
  expect(site.snapshot()).toEqual(before)
})

test('a file that cannot be read says why', async () => {
  const site = await startApp()
  const files = {
    oldWorkbook: Buffer.from('d0cf11e0a1b11ae1', 'hex'),
    notSpreadsheet: workbook([['name']]).slice(0, 200),
    emptyFile: '\r\n',
    unknownTable: '品名,数量\n纸,3',
    brokenQuotes: 'name,dept\na,"open\nb,c',
  }
  expect(await faultsOf(site, files)).toEqual(Object.keys(files).map((code) => `${code} ${code}`))
  expect(await faultsOf(site, { 'staff.csv': 'dept\nIT', 'x.csv': '用户名,账号\na,b' })).toEqual([
    'staff.csv noSignInName',
    'x.csv:1:账号 repeatedColumn',
  ])
})

test('a cell merged downwards holds for each of its rows', async () => {
  const site = await startApp()
  const rows = [['name', 'dept'], ['a', 'IT'], ['b'], ['c']]
  await importFiles(site, { 'x.xlsx': workbook(rows, { after: '<mergeCell ref="B2:B3"/>' }) })
  expect(site.all('SELECT dept FROM master ORDER BY name')).toEqual(['IT', 'IT', null])
})

test('files past a limit are refused', async () => {
  const site = await startApp()
  await expect(importFiles(site, { big: Buffer.alloc(limits.importBytes + 1) })).rejects.toThrow('filesTooLarge')
  expect(await faultsOf(site, { long: `name\n${'a\n'.repeat(limits.importRows)}` })).toEqual(['long tooManyRows'])
  const wide = workbook(Array(1300).fill(['<c r="XFD1"><v>1</v></c>']))
  expect(await faultsOf(site, { wide })).toEqual(['wide tooManyCells'])

  // The size that the archive's directory states for its last file, too large and then too small.
  const stating = (size) => {
    const bytes = Buffer.from(workbook([['name'], ['ann']]))
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24)
    return bytes
  }
  expect(await faultsOf(site, { bomb: stating(2 ** 30) })).toEqual(['bomb unpacksTooLarge'])
  expect(await faultsOf(site, { liar: stating(10) })).toEqual(['liar notSpreadsheet'])
})

test('dumps of a classic six-table system are resolved to names', async () => {
  const site = await startApp()
  const dump = {
    'actioncolumn.csv': 'actioncolumnid,actioncolumnname\n1,订单管理',
    'action.csv': 'actionid,action,actionname,actioncolumnid,viewmode\n1,order_list,订单列表,1,0',
    'groupmanager.csv':
      'groupid,groupname,groupinfo,masterid,mastername\n7,超级管理员,NULL,1,admin\n1,销售,\\N,1,admin',
    'master.csv':
      'id,name,password,sex,birthday,masterid\n1,admin,e10adc39,男,0000-00-00,0\n2,zhang,e10adc39,女,1990-03-25 00:00:00,1',
    'actiongroup.csv': 'id,action,groupid,masterid\n1,order_list,1,1\n2,order_list,7,1',
    'mastergroup.csv': 'id,masterid,name,groupid,masterid2\n1,1,admin,7,1\n2,2,an old name,1,1',
  }
  const broken = { ...dump, 'mastergroup.csv': `${dump['mastergroup.csv']}\n3,9,gone,1,1\n4,2,zhang,8,1` }
  expect(await faultsOf(site, broken)).toEqual([
    'mastergroup.csv:4:masterid danglingId',
    'mastergroup.csv:5:groupid danglingId',
  ])

  expect((await importFiles(site, dump)).notices).toContainEqual({ kind: 'passwords', file: 'master.csv' })
  const files = await exportFiles(site)
  expect(files['members.csv']).toContain('admin,Super administrators,\r\nzhang,销售,\r\n')
  expect(files['grants.csv']).toMatch(/action\r\n销售,order_list\r\n$/)
  expect(files['actions.csv']).toContain('order_list,订单列表,订单管理,,0,1')
  expect(site.all('SELECT password FROM master UNION SELECT groupinfo FROM groupmanager')).toEqual([null])
})

test('a chosen encoding leaves UTF-8 files alone', async () => {
  const site = await startApp()
  await importFiles(
    site,
    { groups: 'groupname\n财务', staff: iconv.encode('name,groups\n鑫磊,财务', 'gbk') },
    { encoding: 'gb18030' },
  )
  expect((await exportFiles(site))['members.csv']).toContain('鑫磊,财务')
})

test('what looks like data but is not, and the reverse, is never taken silently', async () => {
  const site = await startApp()
  site.sql.exec("INSERT INTO master (name) VALUES ('Bob'), ('bob')")
  expect(
    await faultsOf(site, {
      foreign: 'Badge,Full name,Type\nann,Ann,user\ncat,Cat,guest',
      'groupmanager.csv': 'groupid,groupname\n2,Clerks\n3,Clerks',
      staff: 'name,mobile\n小计,3\nann,1.38E10\nBob,1',
    }),
  ).toEqual([
    'foreign unknownTable',
    'groupmanager.csv:3:groupname sameName',
    'staff:2:name totalRow',
    'staff:3:mobile roundedNumber',
    'staff:4:name twinNames',
  ])

  site.sql.exec('DELETE FROM master')
  const { notices } = await importFiles(site, {
    'master_202612180302.csv': 'id,name,dept\n1,ann,NULL',
    quoted: 'name,Phone (mobile),notes\nbob,1,"VIP\ncat,2,monitor 24"',
    twice: 'name,dept,disabled\n用户名,部门,停用\ntotal,,no',
  })
  expect(notices.map(({ kind, detail }) => `${kind} ${detail}`)).toEqual([
    'unknownColumns Phone (mobile), notes',
    'joinedLines 2',
  ])
  expect(site.all("SELECT name || coalesce(dept, office_phone, '') FROM master ORDER BY name")).toEqual([
    'ann',
    'bob',
    'total',
  ])
})

test.each(['0##########', '00000000000;@', '000"-"0000"-"0000'])('the format %s keeps its leading zero', (pattern) => {
  expect(numberText(2012345678, pattern, false).replaceAll('-', '')).toBe('02012345678')
})

test('actions are read under the forms’ own Chinese labels, and under an office’s usual ones', async () => {
  const site = await startApp()
  await importFiles(site, { 'actions.csv': '权限标识,权限名称,权限分栏,链接地址\na,订单,销售,/a\n' })
  await importFiles(site, { 'actions.csv': '权限标识,功能名称,所屬菜單,菜单地址\nb,退款,销售,/b\n' })
  expect(
    site.all(`SELECT actionname || actioncolumnname || url FROM action JOIN actioncolumn USING (actioncolumnid)
              WHERE action IN ('a', 'b') ORDER BY action`),
  ).toEqual(['订单销售/a', '退款销售/b'])
})
