import { type Command, InvalidArgumentError, Option } from 'commander'
import { openPolicy } from '../../../operations/open/open-policy'
import { addJsonFlag, examples, type JsonFlag } from '../flags'
import { addQuestionFlags, type QuestionFlags, questionOf } from '../question-flags'
import { addTableFlags, readPolicyFiles, type TableFlags } from '../table-flags'
import { printJson, printLines } from '../terminal'

interface Flags extends QuestionFlags, TableFlags, JsonFlag {
  definition?: string
  gets?: string
  fix?: [string, string][]
  simple?: true
  existing?: true
}

function fixing(text: string, earlier: [string, string][] = []): [string, string][] {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(text) ?? []
  if (name === undefined || value === undefined)
    throw new InvalidArgumentError('Write VARIABLE=NAME, such as t=passwd_t.')
  return [...earlier, [name, value]]
}

export function addTailor(program: Command): void {
  const command = program
    .command('tailor')
    .summary('derive the safety questions that are worth asking')
    .description(
      'Classify the components, build the access control function, derive safety definitions from it, and show the search as tailored to one leak.',
    )
    .argument('<file...>', 'a policy, or the files that together are one')
    .option('--definition <name>', 'write this definition as a leak; its component will do as a name')
    .option('--gets <name>', 'write a leak that asks whether a subject ever gets this access: a command or a component')
    .option('--fix <variable=name>', 'fix one of the variables of the definition or access; repeatable', fixing)
    .option('--simple', 'count entities that are created on the way')
    .addOption(new Option('--existing', 'count only the entities of the start state').conflicts('simple'))
    .addHelpText(
      'after',
      examples(
        'leakpath tailor model.acm',
        'leakpath tailor selx.acm --definition con.type --fix t=passwd_t --simple',
        'leakpath tailor rebac.acm --gets view --fix u=mallory',
        'leakpath tailor policy.33 --from user_t --reach sysadm_t',
      ),
    )
    .action(tailor)
  addQuestionFlags(command)
  addTableFlags(command)
  addJsonFlag(command)
}

async function tailor(paths: string[], flags: Flags): Promise<void> {
  const policy = await openPolicy(await readPolicyFiles(paths, flags))
  const [{ tailorPolicy }, { tailorReport }] = await Promise.all([
    import('../../../operations/tailor/tailor'),
    import('../reports/tailor'),
  ])
  const { definition, fix, simple, existing } = flags
  const tailored = tailorPolicy(policy, {
    definition,
    access: flags.gets,
    fix,
    simple: existing ? false : simple,
    question: questionOf(flags),
  })
  if (flags.json) printJson(tailored)
  else printLines(tailorReport(tailored))
}
