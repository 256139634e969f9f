// What the routes graph asks of an SELinux policy: its contexts as states of their types, and what stops a safe question.

import type { Question } from '../../../../shared/api/question'
import type { Routing } from '../../routing'
import { resolveQuestion } from '../questions/check'
import { semanticsOf } from '../questions/scenario'
import type { RuleIndex } from '../rules/rule-index'
import { attackOutline, looseningsOf } from './attack-outline'
import { barrierOf } from './barrier'
import { TypeSpace } from './type-space'

export function routingOf(whole: RuleIndex, question: Question): Routing {
  if (semanticsOf(whole, question) === 'control')
    return { outline: (finding) => attackOutline(whole, finding), isPriced: true, loosenings: looseningsOf(question) }
  const space = new TypeSpace(...resolveQuestion(whole, question))
  return { space, barrier: (engine) => barrierOf(whole, question, space, engine) }
}
