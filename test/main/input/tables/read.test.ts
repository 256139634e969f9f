import { describe, expect, test } from 'vitest'
import { answer } from '../../../../src/main/operations/answer'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { ARBAC, file, MATRIX, open, ROLES, refusal, rowsOf } from './support'

const notesOf = (policy) => policy.info().warnings.join('\n')

describe('a list of users and roles', () => {
  test.each([
    ['pairs', 'user,role\nann,Boss\nbob,Clerk\nbob,Auditor\n'],
    ['no header', 'ann,Boss\nbob,Clerk\nbob,Auditor'],
    ['semicolons and CRLF', 'User;Role\r\nann;Boss\r\nbob;Clerk\r\nbob;Auditor\r\n'],
    ['tabs in UTF-16', Buffer.from('\ufeffUser\tRole\nann\tBoss\nbob\tClerk\nbob\tAuditor\n', 'utf16le')],
    [
      'a title and empty rows',
      'Roles of staff,\nAs of,1 May\n,\nUser,Role\n\nann,Boss\n,\nbob,Clerk\nbob,Auditor\n,\n',
    ],
    ['another letter case', 'USER,ROLE\nANN,boss\nBob,CLERK\nbob,auditor'],
    ['the role first', 'Roles;Users\nBoss;ann\nClerk;bob\nAuditor;bob'],
    ['the role first, with no header', 'Boss,ann\nClerk,bob\nAuditor,bob'],
    ['a list in quotes', 'Login,Assigned roles\nann,Boss\nbob,"Clerk, Auditor"'],
    ['a list with semicolons', 'ann,Boss\nbob,Clerk;Auditor'],
    ['a list with commas', 'ann;Boss\nbob;Clerk,Auditor'],
    ['a list on lines', 'user,roles\nann,Boss\nbob,"Clerk\nAuditor"'],
    ['a list with spaces', 'user,roles\nann,Boss\nbob,Clerk Auditor'],
    ['a list without quotes', 'user,roles\nann,Boss\nbob,Clerk,Auditor'],
    ['a column for each role', 'User,Role 1,Role 2\nann,Boss,\nbob,Clerk,Auditor'],
    [
      'further columns',
      'No,Employee,Dept,Role,Since\n1,ann,Sales,Boss,2020\n2,bob,HR,Clerk,2021\n3,bob,HR,Auditor,2021',
    ],
    ['a margin', ';;\n;User;Role\n;ann;Boss\n;bob;Clerk\n;bob;Auditor'],
    ['spaces', 'user , role\n ann ,\u00a0Boss\nbob, "Clerk"\n"bob",Auditor\u200b'],
    ["Excel's separator line", 'sep=|\nBenutzer|Rolle\nann|Boss\nbob|Clerk\nbob|Auditor'],
    ['a header on each page', 'user,role\nann,Boss\nUser,Role\nbob,Clerk\nbob,Auditor\nbob,Auditor'],
    ['a grid', ',Boss,Clerk,Auditor\nann,x,,\nbob,,X,x'],
    [
      'a grid with a title and words',
      'Who is what\nUser;Dept;Boss;Clerk;Auditor\nann;Sales;TRUE;FALSE;0\nbob;HR;no;yes;1',
    ],
    ['a grid with numbered rows, and the user last', 'No,Boss,Clerk,Auditor,User\n1,x,,,ann\n2,,x,x,bob'],
    ['a fence around it', '```csv\nuser,role\nann,Boss\nbob,Clerk\nbob,Auditor\n```'],
    ['a grid the other way round', 'Role,ann,bob\nBoss,x,\nClerk,,x\nAuditor,-,x'],
  ])('with %s', async (_, table) => {
    expect(rowsOf(await open(ROLES, table), 'ua')).toEqual(['ann>Boss', 'bob>Auditor', 'bob>Clerk'])
    expect(
      rowsOf(await open(ARBAC, table), 'ua')
        .map((row) => row.toLowerCase())
        .sort(),
    ).toEqual(['ann>boss', 'bob>auditor', 'bob>clerk'])
  })

  test('says all that it added, matched loosely or passed over', async () => {
    const table = 'Staff\nuser,role,site\nAnn,night  shift,x\n"Smith, Zoë",Clerk,x\n"SMITH, ZOË",Boss\nanne,\n'
    const policy = await open(ROLES, table)
    expect(rowsOf(policy, 'User')).toEqual(['Smith, Zoë', 'ann', 'anne', 'bob'])
    expect(policy.info().warnings).toEqual([
      't.csv gives ua(User, Role) 3 rows. It is read with User in column A, Role in column B, the header in row 2.',
      't.csv: Passed over as a title: row 1 ("Staff").',
      't.csv: Not read: column C ("site").',
      't.csv: New in User: "Smith, Zoë", anne.',
      't.csv: New, but perhaps misspelt: anne (ann?).',
      't.csv: Matched in spite of letter case or spacing: Ann as ann, "SMITH, ZOË" as "Smith, Zoë", "night  shift" as "Night Shift".',
    ])
  })

  test('decides the verdict, and may bring the names that the question uses', async () => {
    const verdict = async (policy, table) => answer(await open(policy, table), {}, DEFAULT_OPTIONS, {})
    const arbac = ARBAC.replace('Goal', 'SPEC dave')
    expect(await verdict(arbac, 'user,role\nDave,Clerk')).toMatchObject({ verdict: 'safe' })
    const result = await verdict(arbac, 'user,role\nDave,Clerk\ndave,Auditor')
    expect(result).toMatchObject({ verdict: 'unsafe', witness: [{ args: { user: 'dave' } }] })
    expect(result.warnings).toContain('t.csv: New in User: dave.')
    const model = ROLES.replace(/exists.*ua/, '(dave, Boss) in ua')
    expect(await verdict(model, 'user,role\nDAVE,Boss')).toMatchObject({ verdict: 'unsafe' })
  })

  test('a role that is called User is told from the header', async () => {
    const policy = ARBAC.replace('Roles', 'Roles User')
    expect(rowsOf(await open(policy, 'User,Role\nbob,User'), 'ua')).toEqual(['ann>Boss', 'bob>User'])
    expect(rowsOf(await open(policy, 'user,User\nbob,User'), 'ua')).toEqual(['ann>Boss', 'bob>User', 'user>User'])
  })

  test('an assignment of a user with any name can be cut', async () => {
    const policy = await open(ARBAC, 'user;role\nSmith, A & B;Clerk\nSmith,A&B;Clerk')
    const { model } = policy.pose({ cutRules: ['UA <Smith, A & B,Clerk>'] })
    expect(rowsOf({ model: () => model }, 'ua')).toEqual(['Smith,A&B>Clerk', 'ann>Boss'])
  })
})

describe('an access matrix', () => {
  test.each([
    ['rows', 'subject,object,right\nann,report,own\nann,report,read\nbob,plan,write\nbob,ann,read'],
    ['rows with lists', 'User;File;Permissions\nann;report;own/read\nbob;plan;write\nbob;ann;read\nann;plan;-'],
    ['rows in another order', 'Right,Object,Subject\n"{own, read}",report,ann\nwrite,plan,bob\nread,ann,bob'],
    ['rows with no header', 'ann,report,own read\nbob,plan,write\nbob,ann,read'],
    ['a column for each right', 'subject,object,own,read,write\nann,report,x,x,\nbob,plan,,,x\nbob,ann,,x,'],
    ['a grid', ',report,plan,ann\nann,"own, read",,\nbob,,write,read'],
    ['a grid with a title', 'Access matrix\n\nS \\ O\tReport\tplan\tann\nann\tOWN read\t-\nbob\t\twrite\tread'],
    ['a grid the other way round', 'Object,ann,bob\nreport,own+read,\nplan,,write\nann,,read'],
  ])('as %s', async (_, table) => {
    const policy = await open(MATRIX, table)
    expect(rowsOf(policy, 'acm')).toEqual(['ann>report>own', 'ann>report>read', 'bob>ann>read', 'bob>plan>write'])
    expect(rowsOf(policy, 'S')).toEqual(['ann', 'bob'])
    expect(rowsOf(policy, 'O')).toEqual(['ann', 'bob', 'plan', 'report'])
  })

  test('a column with no known right is not passed over unasked', async () => {
    const table = 'subject,report,plan\nann,own,execute'
    expect(await refusal(MATRIX, table)).toMatch(/row 2, column C: `execute` is not a member of R/)
    expect(await refusal(MATRIX, table.replace('execute', 'wrte'))).toContain('Did you mean `write`')
    expect(rowsOf(await open(MATRIX, table, { columns: ['S', '*', '-'] }), 'acm')).toEqual(['ann>report>own'])
  })

  test('with rights of one letter run together', async () => {
    const policy = await open(MATRIX.replace('own, read, write', 'r, w, x'), ',report,plan\nann,rw-,x')
    expect(rowsOf(policy, 'acm')).toEqual(['ann>plan>x', 'ann>report>r', 'ann>report>w'])
  })
})

describe('other components', () => {
  const LABELS = `@ES static set E = { a } @LS static set U = { u1, u2 } @LS static set T = { t1, t2 }
    map con(E) -> (user: U, type: T)
    state {
      con(a) = (u1, t1) // as shipped
    }`

  test('a record takes a column for each field', async () => {
    const policy = await open(LABELS, 'name,type,user\nb,t2,u1\na,t1,u1')
    expect([rowsOf(policy, 'con.user'), rowsOf(policy, 'con.type')]).toEqual([
      ['a>u1', 'b>u1'],
      ['a>t1', 'b>t2'],
    ])
  })

  test("a value that differs from the model's needs --replace", async () => {
    expect(await refusal(LABELS, 'a,u2,t1')).toMatch(/row 1: con\(a\) already has the value u1, t1.*--replace/s)
    expect(rowsOf(await open(LABELS, 'a,u2,t1', { replace: true }), 'con.user')).toEqual(['a>u2'])
  })

  test('--replace drops the rows of a declaration, and of an ARBAC policy', async () => {
    for (const policy of [ROLES.replace('Role)', 'Role) = { (ann, Boss) }'), ARBAC]) {
      expect(rowsOf(await open(policy, 'bob,Clerk'), 'ua')).toEqual(['ann>Boss', 'bob>Clerk'])
      expect(rowsOf(await open(policy, 'bob,Clerk', { replace: true }), 'ua')).toEqual(['bob>Clerk'])
    }
  })

  test('one table can declare the labels that the next one uses', async () => {
    const tables = [file('roles.csv', 'Role\nJanitor\nclerk'), file('ua.txt', 'user,role\nann,Janitor')]
    const policy = await openPolicy([file('m', ROLES), ...tables])
    expect(rowsOf(policy, 'ua')).toEqual(['ann>Janitor'])
    expect(notesOf(policy)).toContain('roles.csv: New in Role: Janitor.')
  })

  test('components with the same columns are told apart by the name of the file, or by a setting', async () => {
    const [model, table] = [`${ROLES} relation blocks(User, User)`, 'ann,bob\nbob,ann']
    expect(await refusal(model, table)).toMatch(/deputy\(User1, User2\) or blocks\(User1, User2\).*--into/s)
    expect(rowsOf(await open(model, table, {}, 'blocks-2024.csv'), 'blocks')).toHaveLength(2)
    const swapped = await open(model, 'ann,bob', { into: 'Deputy', columns: ['User2', 'user1'] })
    expect(rowsOf(swapped, 'deputy')).toEqual(['bob>ann'])
  })
})

describe('a legacy code page', () => {
  const table = Buffer.from('Übersicht\nuser;role\nM\xfcller \x8a;Clerk', 'latin1')

  test('is confirmed by a name that the model knows', async () => {
    const policy = await open(ROLES.replace('bob', '"Müller Š"'), table)
    expect(rowsOf(policy, 'ua')).toEqual(['Müller Š>Clerk'])
    expect(notesOf(policy)).toContain('read as Windows-1252')
  })

  test('is not mixed with UTF-8', async () => {
    const mixed = Buffer.concat([Buffer.from('Müller,Boss\n'), Buffer.from('Müller,Clerk\n', 'latin1')])
    expect(await refusal(ROLES, mixed, { encoding: 'windows-1252' })).toContain('t.csv:2: this line is not UTF-8')
  })

  test('must be named for a new name', async () => {
    expect(await refusal(ROLES, table)).toMatch(/row 3, column A: .*code page.*--encoding/s)
    expect(rowsOf(await open(ROLES, table, { encoding: 'cp1251' }), 'ua')).toEqual(['Mьller Љ>Clerk'])
    expect(await refusal(ROLES, table, { encoding: 'klingon' })).toContain('not a known code page')
  })
})

describe('what could be misread is refused', () => {
  test.each([
    [
      'a misspelt label',
      'user,role\nann,Boss\n\nbob,Clrek',
      /row 4, column B: `Clrek` is not a member of Role. Did you mean `Clerk`\?/,
    ],
    ['a misspelt label in the only row', 'ann,Clrek', /Did you mean `Clerk`/],
    [
      'an unknown label in a first row that could be a header',
      'user1,Janitor\nann,Boss',
      /row 1.*`Janitor`.*--header/s,
    ],
    ['a header in unknown words', 'Wer,Was\nann,Boss', /row 1, column B.*--header/s],
    ['a misspelt heading of a grid', ',Boss,Clrek\nann,x,x', /row 1, column C.*Did you mean `Clerk`/],
    ['merged cells', 'user,role\nbob,Clerk\n,Auditor', /row 3: the User is missing/],
    ['a cell that is no mark', ',Boss,Clerk\nann,x,maybe\nbob,,x', /row 2, column C: `maybe` says neither/],
    ['a mark under no heading', ',Boss,Clerk\nann,x,,x', /row 2, column D: `x` stands in a column with no heading/],
    ['a grid with no corner', 'Boss,Clerk,Auditor\nann,x,\nbob,,x', /corner/],
    ['data above the header', 'ann,Boss\nuser,role\nbob,Clerk', /row [12]/],
    [
      'a second column of roles',
      'user,role,requested\nann,Boss,\nbob,Clerk,Auditor',
      /B \(role\) and C \(requested\).*--columns/s,
    ],
    ['two columns of unknown people', 'First name,Last name,Role\nZoe,Li,Boss', /could both hold the User/],
    ['a quote that is never closed', 'user,role\nann,Boss\n"bob,Clerk\nbob,Auditor', /row 3: a quote is not closed/],
    ['rows swallowed by quotes', 'user,role,note\nann,Boss,"a\nann,Janitor,b"\nbob,Boss,c', /row 2, column C.*quote/],
    ['a row with another separator', 'user,role\nann,Boss\nbob;Clerk\nbob,Auditor', /row 3.*`bob;Clerk`/],
    ['a row with a space for a separator', 'user,role\nann,Boss\nbob Clerk\nbob,Auditor', /row 3.*`bob Clerk`/],
    ["a formula's error", 'user,role\n#N/A,Boss\nann,Boss', /`#N\/A` is what a spreadsheet left/],
    ['a header alone', 'user,role\n', /no rows below the header/],
    [
      'a column that may switch rows off',
      'user,role,status\nann,Boss,active\nbob,Clerk,revoked',
      /row 3, column C.*`revoked`.*--columns/s,
    ],
  ])('%s', async (_, table, message) => {
    expect(await refusal(ROLES, table)).toMatch(message)
    expect(await refusal(ARBAC, table)).toMatch(message)
  })

  test('unknown labels do not make it a table of something else', async () => {
    expect(await refusal(ROLES, 'ann,Janitor\nbob,Cook')).toMatch(/not clear which component.*ua\(/)
  })

  test('a name that two members fit', async () => {
    expect(await refusal(ROLES.replace('bob', 'Ann'), 'ANN,Boss')).toContain('`ANN` could be `ann` or `Ann`')
  })

  test('settings settle a doubt', async () => {
    const table = 'Wer,Was,Bald\nann,Boss,Clerk'
    expect(rowsOf(await open(ROLES, table, { header: 1, columns: ['User', 'Role', '-'] }), 'ua')).toEqual(['ann>Boss'])
    expect(await refusal(ROLES, table, { into: 'au' })).toMatch(/no component `au`/)
    expect(await refusal(ROLES, table, { columns: ['User', 'Job'] })).toMatch(/fit none of .*ua\(User, Role\)/)
  })

  test("a table that breaks the model's constraint", async () => {
    const model = `${ROLES} constraint oneBoss { (bob, Boss) not in ua }`
    expect(await refusal(model, 'bob,Boss')).toContain('breaks the constraint `oneBoss`')
  })

  test('a table with no model, or beside an SELinux policy', async () => {
    await expect(openPolicy([file('t.txt', 'a,b\nc,d')])).rejects.toThrow('t.txt is a table')
    expect(await refusal('(type a)', 'a,b\nc,d')).toContain('Tables go with .acm models')
  })
})
