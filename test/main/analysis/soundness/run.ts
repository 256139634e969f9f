import { survey } from './compare'
import { randomModel } from './random-model'

const [count = 100_000, first = 1] = process.argv.slice(2).map(Number)
if (count === 1) console.log(randomModel(first).text)
const { tally, faults } = survey(first, count, console.log)
for (const [key, models] of [...tally].sort()) console.log(String(models).padStart(7), key)
console.log(`${count} models from seed ${first}: ${faults.length} faults`)
process.exitCode = faults.length > 0 ? 1 : 0
