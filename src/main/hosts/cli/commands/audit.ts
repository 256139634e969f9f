import { type Command, Option } from 'commander'
import { SEVERITIES } from '../../../../shared/api/audit'
import type { AuditFlags } from '../audit/run-audit'
import { addBudgetFlags, addJsonFlag, familyExamples, repeated } from '../flags'
import { addConditionFlags } from '../question-flags'
import { addTableFlags } from '../table-flags'

const HELP = `${familyExamples('audit')}

A finding counts if it is at least as severe as --fail-on, is not accepted in the --project, and is not expected.
With --baseline it counts only if one of its exposures is new or easier, and then also if it is expected.
An open gap counts unless the baseline has it, unchanged and with the same sources.
Exit codes: 1 a finding counts, else 3 something is undecided or a gap counts, else 0; 2 bad input or usage.`

export function addAudit(program: Command): void {
  const command = program
    .command('audit')
    .summary('find what is riskiest in a policy, with no question asked')
    .description('Rank the ways in which those who might be compromised can get what must not be had.')
    .argument('<file...>', 'a policy, or the files that together are one')
    .addHelpText('after', HELP)
    .action(async (paths: string[], flags: AuditFlags) => (await import('../audit/run-audit')).runAudit(paths, flags))
  addConditionFlags(command, {
    from: 'take only this actor or group to be compromised',
    reach: 'a further type, role or account of high value',
    access: 'a further permission of high value',
  })
  command
    .addOption(
      new Option('--fail-on <severity>', 'the least severity that counts (default: high)').choices([
        ...SEVERITIES,
        'none',
      ]),
    )
    .option('--baseline <file>', 'an earlier `audit --json`: only what is new since then counts')
    .option('--all', 'print every finding, and not only the first ten')
    .option(
      '--advice',
      'also work out a plan of the changes that close the most, and which booleans would open the most',
    )
    .option('--report <file>', 'also write a report (.html) or a table (.csv); repeatable', repeated)
    .option('--sarif <file>', 'also write the findings as SARIF')
    .option('--junit <file>', 'also write the findings as JUnit XML')
    .option('--project <name>', "use this project's settings, marks and acceptances, and record the audit in it")
    .option('--db <file>', "the database for --project (default: the workbench's own)")
  addBudgetFlags(command)
  addTableFlags(command)
  addJsonFlag(command)
}
