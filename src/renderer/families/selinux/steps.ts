import text from '../../../../resources/selinux/control.acm?raw'
import type { StepsView } from '../view'

export const steps: StepsView = {
  builtIn: { name: 'control.acm', text },
  example: 'a service that runs code for its clients',
  starter: `// Code that runs in one context comes to run in another. Say when, in place of \`false\`, as in:
//   may(from, "init_t", "system", "start") and typeOf(to) = "initrc_t"
command viaService(from: Context, to: Context) {
  by  typeOf(from)
  pre from in controlled
  pre false
  do  takeOver(to)
}
`,
}
