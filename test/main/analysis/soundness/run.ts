import { survey } from './compare'
import { oddModel } from './odd-model'
import { randomModel } from './random-model'

const [count = 100_000, first = 1] = process.argv.slice(2, 4).map(Number)
const generate = process.argv[4] === 'odd' ? oddModel : randomModel
if (count === 1) console.log(generate(first).text)
const { tally, faults } = survey(first, count, console.log, generate)
for (const [key, models] of [...tally].sort()) console.log(String(models).padStart(7), key)
console.log(`${count} models from seed ${first}: ${faults.length} faults`)
process.exitCode = faults.length > 0 ? 1 : 0
