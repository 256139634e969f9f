import { expect, test, vi } from 'vitest'
import { fixtureText } from '../support/models'
import { withoutModifiers } from '../support/tailoring'
import { PATIENTLY, samplePath } from '../support/workbench'
import { awaitVerdict, choose, dropFile, fill, goTo, press, readWitness } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'
import { awaitSaved, createProject, modelText, pick, select, submitDialog } from './support/tailor'

// These inspect many screens in both themes, which is slow on a busy machine.
vi.setConfig({ testTimeout: 300_000 })

const BARE_SELX = withoutModifiers(fixtureText('selx')).replace(/\nleak [\s\S]*/, '')

test("from SELX without categories, through the paper's Table 1, to a witness for (t)-safety", async (context) => {
  const { page } = await openApp(context)
  await page.getByRole('heading', { name: 'Samples' }).waitFor()
  await dropFile(page, 'selx.acm', BARE_SELX)
  await goTo(page, 'Tailor')
  const table = page.getByRole('table', { name: 'Classification' })
  const cells = async () => (await table.getByRole('cell').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '))
  await table.getByText('con?').waitFor()
  await inspect(page, 'tailor-suggestions')

  await select(page, 'Category of C', 'Label set')
  await select(page, 'Whether C changes', 'Static')
  await select(page, 'Whether con changes', 'Static')
  await page.getByRole('alert').getByText('so no command may change it').first().waitFor()
  await select(page, 'Category of allow', 'Relabeling rule')
  await page.getByText('no command that changes a label consults it').waitFor()
  await page.getByRole('list', { name: 'Warnings' }).getByText('has no AR').waitFor()
  await inspect(page, 'tailor-warnings')
  await press(page, 'Undo')
  await press(page, 'Accept for con')
  await press(page, 'Accept all suggestions')
  await expect
    .poll(cells, PATIENTLY)
    .toEqual(['–', 'C U R T', '–', 'roleTrans typeTrans', 'E', '–', 'cl con', '–', '–', 'P allow', '–', '–'])
  await inspect(page, 'tailor-classified')
  await page.getByRole('tab', { name: 'Start state' }).click()
  await page.getByRole('combobox', { name: 'con.type of shell' }).waitFor()
  await inspect(page, 'tailor-state')

  await press(page, 'Next: what counts as a leak')
  const card = (name: string) => page.getByRole('listitem', { name, exact: true })
  expect(await card('(c)-safety').innerText()).toContain('Irrelevant')
  expect(
    await page
      .getByRole('region', { name: 'Access control function' })
      .getByRole('heading', { level: 3 })
      .allInnerTexts(),
  ).toEqual(['access(e, e2, p) is allowed when'])
  await inspect(page, 'tailor-definitions')
  await card('(t)-safety').getByRole('button').click()
  await pick(page, 'Target: t in T', 'passwd_t')
  const shown = await page.getByRole('figure', { name: 'The leak' }).innerText()
  expect(shown).toContain('con(e).type = passwd_t')
  await inspect(page, 'tailor-refine')
  await press(page, 'Use this leak')

  await page.getByRole('heading', { name: 'buildPredSet' }).waitFor()
  await page.getByRole('region', { name: 'Dependency graph' }).getByText('relabel').first().waitFor()
  await inspect(page, 'tailor-heuristic')
  await press(page, 'Run')
  await awaitVerdict(page, 'Unsafe')
  const witness = await readWitness(page)
  expect(witness).toHaveLength(1)
  expect(witness[0]).toContain('con(shell).type := passwd_t (was staff_t)')
  await inspect(page, 'tailor-result')

  await goTo(page, 'Model')
  await awaitSaved(page, 2)
  expect(withoutModifiers(await modelText(page))).toBe(`${BARE_SELX}\n${shown}\n`)
})

test('from an empty project to a witness, with forms alone', async (context) => {
  const { page } = await openApp(context)
  await createProject(page, 'Office')
  await inspect(page, 'model-empty')
  await press(page, 'Build with forms')
  await page.getByText('No components yet').waitFor()
  await inspect(page, 'tailor-empty')
  for (const name of ['User', 'File', 'Right']) {
    await press(page, 'Add a component')
    await fill(page, 'Name', name)
    await submitDialog(page, 'Add')
  }
  await press(page, 'Add a component')
  await fill(page, 'Name', 'rights')
  await choose(page, 'Map to a set')
  await press(page, 'Add a key')
  await select(page, 'Key 2', 'File')
  await select(page, 'Values from', 'Right')
  await inspect(page, 'tailor-add-component')
  await submitDialog(page, 'Add')
  await press(page, 'Accept all suggestions')

  await page.getByRole('tab', { name: 'Start state' }).click()
  for (const [set, members] of Object.entries({ User: 'ann, bob, typo', File: 'pay slip', Right: 'read' })) {
    await page.getByLabel(`New members of ${set}`).fill(members)
    await page.keyboard.press('Enter')
  }
  await press(page, 'Remove typo')
  await pick(page, 'User of a new row', 'ann')
  await pick(page, 'File of a new row', 'pay slip')
  await pick(page, 'Right of a new row', 'read')
  await press(page, 'Add to rights')
  await page.getByRole('button', { name: 'Remove ann, pay slip, read' }).waitFor()
  await press(page, 'Rename ann')
  await fill(page, 'Name', 'anna')
  await submitDialog(page, 'Rename')
  await inspect(page, 'tailor-new-state')

  await page.getByRole('tab', { name: /^Commands/ }).click()
  await press(page, 'Add a command')
  await page.getByRole('textbox', { name: 'Model text' }).waitFor()
  await page.keyboard.insertText('share')
  await page.keyboard.press('ArrowRight')
  await page.keyboard.insertText('giver: User, ')
  await press(page, 'read in rights(giver, f)')
  await page.keyboard.insertText('gover')
  await press(page, 'add read to rights(u, f)')
  await press(page, 'Add')
  await page.getByRole('alert').getByText('did you mean').waitFor()
  await inspect(page, 'tailor-add-command')
  await page.getByRole('textbox', { name: 'Model text' }).getByText('gover').dblclick()
  await page.keyboard.insertText('giver')
  await submitDialog(page, 'Add')
  await inspect(page, 'tailor-commands')

  await press(page, 'Next: what counts as a leak')
  await page.getByRole('listitem', { name: '(r)-simple-safety' }).getByRole('button').click()
  await pick(page, 'Target: r in Right', 'read')
  await pick(page, 'Only for: u in User', 'bob')
  await page.getByText('// (u,r)-simple-safety').waitFor()
  await press(page, 'Use this leak')
  await press(page, 'Run')
  await awaitVerdict(page, 'Unsafe')
  expect((await readWitness(page))[0]).toContain('read in rights(anna, "pay slip")')

  await goTo(page, 'Model')
  await awaitSaved(page, 2)
  expect(await modelText(page)).toContain(`model Office

@ES set User
@ES set File
@AR set Right
@AR map rights(User, File) -> set Right

command share(giver: User, u: User, f: File) {
  pre  read in rights(giver, f)
  post add read to rights(u, f)
}

state {
  User = { anna, bob }
  File = { "pay slip" }
  Right = { read }
  rights(anna, "pay slip") = { read }
}
`)
})

test('an ARBAC policy is tailored as it is, and converted to take a new leak', async (context) => {
  const { page } = await openApp(context)
  await page.getByRole('heading', { name: 'Samples' }).waitFor()
  const policy =
    'Roles Boss Clerk Auditor; Users ann bob; UA <ann,Boss>; CR <Boss,Clerk>; CA <Boss,-Auditor,Clerk>; Goal Auditor;'
  await dropFile(page, 'office.arbac', policy)
  await goTo(page, 'Tailor')
  await page.getByText('The importer has classified this policy').waitFor()
  await inspect(page, 'tailor-arbac')
  await goTo(page, /^2 Safety/)
  const open = () => page.getByRole('listitem', { name: '(r)-safety', exact: true }).getByRole('button').first().click()
  await open()
  await pick(page, 'Target: r in Role', 'Clerk')
  await inspect(page, 'tailor-arbac-refine')
  await press(page, 'Convert and use this leak')
  await press(page, 'Run')
  await awaitVerdict(page, 'Unsafe')
  expect((await readWitness(page))[0]).toContain('assign_Clerk_1')
})

test('(t)-safety of a SELinux policy is run, and its witness is carried on by hand', async (context) => {
  const { page } = await openApp(context, [samplePath('selinux/webshop.33')])
  await goTo(page, 'Tailor')
  await page.getByRole('tab', { name: 'Start state' }).click()
  await page.getByRole('region', { name: 'Table of Type' }).waitFor()
  await inspect(page, 'tailor-selinux-state')
  await goTo(page, /^2 Safety/)
  await page.getByRole('listitem', { name: '(t)-safety' }).getByRole('button').click()
  await pick(page, 'Target type', 'sysadm_t')
  await pick(page, 'Type that the process starts in', 'webshop_t')
  await inspect(page, 'tailor-selinux')
  await press(page, 'Use this leak')
  await page.getByRole('region', { name: 'Dependency graph' }).waitFor()
  await inspect(page, 'tailor-selinux-heuristic')
  await press(page, 'Run')
  await awaitVerdict(page, 'Unsafe')
  const { length } = await readWitness(page)
  await press(page, 'Go on by hand')
  await page.getByRole('region', { name: 'Possible steps' }).getByText('plugin_t → deploy_t').waitFor()
  await page
    .getByRole('listbox', { name: 'Steps taken' })
    .getByText(/^allow webshop_t plugin_t:process/)
    .waitFor()
  await inspect(page, 'stepping-selinux')
  for (let step = 1; step < length; step++) await press(page, 'Redo the next step')
  await page.getByText('This state leaks').waitFor()
})
