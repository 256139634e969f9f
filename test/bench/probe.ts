// Built and run as a process of its own, for the measurements that the command line has no flag for.
import { readFileSync } from 'node:fs'
import { answer } from '../../src/main/operations/answer'
import { openPolicy } from '../../src/main/operations/open/open-policy'
import { DEFAULT_OPTIONS } from '../../src/shared/api/question'
import { plainEngine } from '../support/plain-engine'

const [task, path, argument] = process.argv.slice(2)
const start = Date.now()
const policy = await openPolicy([{ name: path, bytes: readFileSync(path) }])

if (task === 'breadth-first') {
  const engine = plainEngine({ maxStates: Infinity, deadline: start + Number(argument) * 1000 })
  console.log(JSON.stringify(policy.check({}, engine)))
} else {
  const milliseconds = JSON.parse(argument).map((question) => {
    const asked = performance.now()
    answer(policy, question, DEFAULT_OPTIONS)
    return performance.now() - asked
  })
  console.log(JSON.stringify(milliseconds))
}
