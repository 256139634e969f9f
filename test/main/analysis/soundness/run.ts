import { survey } from './compare'
import { oddModel } from './odd-model'
import { plantedModel } from './planted-model'
import { randomModel } from './random-model'

/** npm run soundness -- [COUNT] [FIRST_SEED] [odd | planted] */
export function main(args: string[]) {
  const [count = 100_000, first = 1] = args.slice(0, 2).map(Number)
  const generate = { odd: oddModel, planted: plantedModel }[args[2]] ?? randomModel
  if (count === 1) console.log(generate(first).text)
  const { tally, faults } = survey(first, count, console.log, generate)
  for (const [key, models] of [...tally].sort()) console.log(String(models).padStart(7), key)
  console.log(`${count} models from seed ${first}: ${faults.length} faults`)
  process.exitCode = faults.length > 0 ? 1 : 0
}
