import text from '../../../../resources/kubernetes/cluster.acm?raw'
import type { StepsView } from '../view'

export const steps: StepsView = {
  builtIn: { name: 'cluster.acm', text },
  example: 'what an operator does for whoever creates one of its objects',
  starter: `// Whoever may create a Widget in a namespace can have it run as any account there.
command viaWidget(i: Identity, a: Account) {
  pre may(i, create, "widgets.example.test", scopeOf(a), "(no name)")
  do  run(a)
}
`,
}
