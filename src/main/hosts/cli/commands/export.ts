import { existsSync, realpathSync } from 'node:fs'
import { join, parse } from 'node:path'
import { type Command, Option } from 'commander'
import { gapLists } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import { gapWarnings } from '../../../../shared/reports/gap-words'
import type { InputFile } from '../../../input/file'
import type { Exported } from '../../../operations/export/exported'
import { openPolicy } from '../../../operations/open/open-policy'
import { supervisedAnswer } from '../answering'
import {
  addJsonFlag,
  addSearchFlags,
  familyExamples,
  type JsonFlag,
  optionsOf,
  type RunFlags,
  wholeNumber,
} from '../flags'
import { addQuestionFlags, type QuestionFlags, questionOf } from '../question-flags'
import { bullets, section } from '../reports/parts'
import { addTableFlags, readPolicyFiles, type TableFlags } from '../table-flags'
import { printJson, printLines } from '../terminal'
import { writeFiles } from '../write-files'

interface ExportFlags extends QuestionFlags, TableFlags, RunFlags, JsonFlag {
  format: 'acm' | 'pddl' | 'dot'
  out: string
  maxCreated: number
}

const HELP = `
Formats:
  acm   the model as text that can be edited and checked
  pddl  domain.pddl and problem.pddl for one leak: a plan is a witness
  dot   the dependency graph of one question, with its witness marked
${familyExamples('export')}`

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .summary('write the model as .acm, PDDL or DOT')
    .description('Write the model in another form.')
    .argument('<file...>', 'a policy, or the files that together are one')
    .addOption(new Option('--format <which>', 'see below').choices(['acm', 'pddl', 'dot']).makeOptionMandatory())
    .option('--out <dir>', 'the folder to write into', '.')
    .option('--max-created <n>', 'PDDL: how many entities a plan may create', wholeNumber(0, 10_000), 32)
    .addHelpText('after', HELP)
    .action(exportModel)
  addQuestionFlags(command)
  addSearchFlags(command)
  addTableFlags(command)
  addJsonFlag(command)
}

async function exportModel(paths: string[], flags: ExportFlags): Promise<void> {
  const { files, notes } = await convert(await readPolicyFiles(paths, flags), parse(paths[0] as string).name, flags)
  const written = files.map(({ name, text }) => ({ path: join(flags.out, name), content: text }))
  const inputs = paths.filter((path) => existsSync(path)).map((path) => realpathSync(path))
  const clash = written.find(({ path }) => existsSync(path) && inputs.includes(realpathSync(path)))
  if (clash) throw new InputError(`${clash.path} is the input. Choose another folder with --out.`)
  writeFiles(written)
  const names = written.map(({ path }) => path)
  if (flags.json) printJson({ format: flags.format, files: names, notes })
  else printLines([...names.map((path) => `Wrote ${path}`), ...section('Notes', bullets(notes))])
}

async function convert(files: readonly InputFile[], stem: string, flags: ExportFlags): Promise<Exported> {
  const question = questionOf(flags)
  if (flags.format === 'dot') {
    const { exportDot } = await import('../../../operations/export/dot')
    return exportDot(await supervisedAnswer(files, question, optionsOf(flags), true), stem)
  }
  const policy = await openPolicy(files)
  if (flags.format === 'acm') return (await import('../../../operations/export/acm')).exportAcm(policy, question, stem)
  const { exportPddl } = await import('../../../operations/export/pddl/pddl')
  const exported = exportPddl(policy.pose(question), flags.maxCreated)
  const { gaps = [] } = gapLists(policy.info().gaps ?? [], question.assume)
  return { ...exported, notes: [...exported.notes, ...gapWarnings(gaps)] }
}
