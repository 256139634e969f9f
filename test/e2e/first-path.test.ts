import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { counter } from '../support/generators/counter'
import { needDebianPolicy } from '../support/needs'
import { PATIENTLY, samplePath } from '../support/workbench'
import { awaitVerdict, choose, chooseFiles, dropFile, fill, goTo, press, readWitness, tabTo } from './support/actions'
import { openApp } from './support/app'
import { savedRow, saveQuestion } from './support/history'
import { inspect } from './support/inspect'

/** Its shortest witness has 2^40 steps, so no run ends by itself. */
const ENDLESS = counter({ encoding: 'negation', bits: 40 })

test('from a new project to a witness, and finding it after a restart', async (context) => {
  const { page, restart } = await openApp(context)
  await page.getByText('No projects yet').waitFor()
  await inspect(page, 'home-empty')
  await press(page, 'New project')
  await fill(page, 'Name', '<img src=x> audit')
  await inspect(page, 'new-project')
  await press(page, 'Create')
  await page.getByText('This project has no model yet').waitFor()
  await dropFile(page, 'payroll.acm', readFileSync(samplePath('payroll.acm'), 'utf8'))
  await page.getByText('command editScript').waitFor()
  await page.getByRole('heading', { name: 'internReadsSalaries' }).waitFor()
  await inspect(page, 'model')

  await goTo(page, 'Questions')
  await choose(page, 'internReadsSalaries')
  await press(page, 'Run')
  expect(await awaitVerdict(page, 'Unsafe')).toContain('4 steps')
  const witness = await readWitness(page)
  expect(witness).toHaveLength(4)
  expect(witness[3]).toContain('add read to acm(intern, salaries)')
  expect(witness[3]).toContain('read in acm(payrollJob, salaries)')
  const graph = page.getByRole('region', { name: 'Dependency graph' })
  await graph.getByRole('button', { name: /^4\s*forward/ }).click()
  expect(await page.getByRole('option', { selected: true }).innerText()).toContain('forward')
  await inspect(page, 'result-unsafe')
  await page.reload()
  expect(await readWitness(page)).toEqual(witness)

  await press(page, 'Change question')
  await choose(page, 'internWritesSalaries')
  await inspect(page, 'questions')
  await press(page, 'Run')
  await awaitVerdict(page, 'Safe')
  await page.getByRole('heading', { name: 'Why it cannot happen' }).waitFor()
  await inspect(page, 'result-safe')

  // The second question being safe has not closed the first one's leak.
  await goTo(page, 'Compare')
  await page.getByRole('status', { name: 'Comparison' }).getByText('Different questions.').waitFor()

  await restart()
  await page.getByRole('link', { name: '<img src=x> audit' }).waitFor()
  await inspect(page, 'home')
  await goTo(page, /Unsafe\s*internReadsSalaries/)
  expect(await readWitness(page)).toEqual(witness)
})

test('a long run shows progress, can be cancelled, runs out of time, and is marked after a crash', async (context) => {
  const { page, restart } = await openApp(context)
  await dropFile(page, 'counter.acm', ENDLESS)
  await goTo(page, 'Questions')
  await press(page, 'Run')
  await awaitVerdict(page, 'Running')
  await page.locator('.run-progress li').first().waitFor()
  await inspect(page, 'result-running')
  await press(page, 'Cancel')
  await awaitVerdict(page, 'Cancelled')
  await page.getByRole('heading', { name: 'What was covered' }).waitFor()

  await press(page, 'Change question')
  await fill(page, 'Time (s)', '1')
  await press(page, 'Run')
  await awaitVerdict(page, 'Unknown')
  await page.getByRole('heading', { name: 'What was covered' }).waitFor()
  await inspect(page, 'result-unknown')
  await press(page, 'Run with 60 s')
  await awaitVerdict(page, 'Running')

  await restart('SIGKILL')
  await goTo(page, /^Interrupted/)
  expect(await awaitVerdict(page, 'Interrupted')).toContain('no verdict')
})

test('a run that fails shows the error with its columns, and what was asked', async (context) => {
  const { page } = await openApp(context, [samplePath('payroll.acm')])
  await goTo(page, 'Questions')
  await saveQuestion(page, 'Salaries', 'Safe')
  await goTo(page, 'Model')
  await page.getByRole('textbox', { name: 'Model text' }).waitFor()
  await dropFile(page, 'payroll.acm', readFileSync(samplePath('payroll.acm'), 'utf8').replace('own in', 'onw in'))
  await page.getByText('1 error').waitFor()
  expect(await page.getByRole('region', { name: 'New revision' }).count()).toBe(0)
  await goTo(page, 'Questions')
  await press(page, 'Run all')
  await savedRow(page, 'Salaries').getByRole('link', { name: 'Failed' }).click()
  expect(await awaitVerdict(page, 'Failed')).not.toContain('onw')
  expect(await page.getByRole('alert').innerText()).toMatch(/onw in .*\n +\| +\^\^\^/)
  expect(await page.getByRole('region', { name: 'Details' }).innerText()).toMatch(/Leak\s+internReadsSalaries/)
  await page.locator('h1:focus').waitFor()
  await inspect(page, 'result-failed')
})

test('a sample shows its leak in one click', async (context) => {
  const { page } = await openApp(context)
  await press(page, /^Web shop/)
  await awaitVerdict(page, 'Unsafe')
  expect((await readWitness(page)).at(-1)).toContain('sysadm_t')
  await inspect(page, 'result-sample')
})

test('Debian’s policy: user_t becomes sysadm_t in two steps, each with its rules', async (context) => {
  const policy = needDebianPolicy(context)
  const { page } = await openApp(context)
  await chooseFiles(page, 'Open files…', policy)
  await page.getByText('Booleans', { exact: true }).first().waitFor()
  await inspect(page, 'model-selinux')
  await goTo(page, 'Questions')
  await fill(page, 'Context or type', 'user_t')
  await fill(page, 'Target type', 'sysadmin_t')
  await choose(page, 'Types only')
  await press(page, 'Run')
  expect(await page.getByRole('alert').innerText()).toContain('sysadm_t')
  await inspect(page, 'questions-selinux')
  await fill(page, 'Target type', 'sysadm_t')
  await press(page, 'Run')
  await awaitVerdict(page, 'Unsafe')
  const witness = await readWitness(page)
  expect(witness).toHaveLength(2)
  expect(witness[0]).toMatch(/allow user_t \w+:process .*transition/)
  expect(witness[1]).toMatch(/allow \w+ \w+:process .*transition/)
  expect(witness[1]).toMatch(/allow sysadm_t \w+:file .*entrypoint/)
  await inspect(page, 'result-selinux')
})

test('a foreign file is refused, and a model with errors opens on them', async (context) => {
  const { page } = await openApp(context)
  await dropFile(page, 'letter.txt', 'Dear reader')
  expect(await page.getByRole('alert').innerText()).toContain('letter.txt is not a policy')
  await dropFile(page, 'typo.acm', readFileSync(samplePath('selx.acm'), 'utf8').replace('in roleTrans', 'in roleTran'))
  await page.getByRole('button', { name: /^Line \d+.*did you mean roleTrans/ }).waitFor()
  await inspect(page, 'model-errors')
})

test('a question is asked and its witness read by keyboard alone', async (context) => {
  const { page } = await openApp(context, [samplePath('payroll.acm')])
  await tabTo(page, page.getByRole('link', { name: 'Questions' }))
  await page.keyboard.press('Enter')
  await page.locator('h1:focus', { hasText: 'Questions' }).waitFor()
  await tabTo(page, page.getByRole('button', { name: 'More options' }))
  await page.keyboard.press('Enter')
  await tabTo(page, page.getByLabel('Seed'))
  await page.keyboard.type('7')
  await page.keyboard.press('Enter')
  await tabTo(page, page.getByRole('listbox', { name: 'Witness' }))
  await page.keyboard.press('End')
  expect(await page.getByRole('option', { selected: true }).innerText()).toContain('forward')
  await tabTo(page, page.getByRole('tab', { name: 'Witness' }))
  await page.keyboard.press('End')
  expect(await page.getByRole('tabpanel', { name: 'Details' }).innerText()).toMatch(/Seed\s+7\n/)
  await inspect(page, 'result-details')
})

test('the theme is kept across a restart', async (context) => {
  const { page, restart } = await openApp(context)
  const scheme = () => page.evaluate('getComputedStyle(document.documentElement).colorScheme')
  await page.getByRole('radio', { name: 'Dark' }).click()
  await expect.poll(scheme, PATIENTLY).toBe('dark')
  await restart()
  await expect.poll(scheme, PATIENTLY).toBe('dark')
})
