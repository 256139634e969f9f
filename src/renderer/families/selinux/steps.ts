import text from '../../../../resources/selinux/control.acm?raw'
import type { StepsView } from '../view'

export const steps: StepsView = {
  builtIn: { name: 'control.acm', text },
  example: 'a service that runs code for its clients',
  starter: `// Code that runs in one context comes to run in another. Say which in place of \`false\`.
command viaService(from: Context, to: Context) {
  pre  from in controlled
  pre  false
  post add to to controlled
}
`,
}
