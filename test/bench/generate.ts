import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { WORKLOADS } from '../support/generators/workloads'

/** npm run generate -- FOLDER [PATTERN] [SEED] */
export function main([folder, pattern = '', seed = '1']: string[]) {
  if (!folder) {
    console.log('Usage: npm run generate -- FOLDER [PATTERN] [SEED]\n')
    for (const { name } of WORKLOADS) console.log(name)
    return
  }
  mkdirSync(folder, { recursive: true })
  for (const { name, text } of WORKLOADS.filter((workload) => new RegExp(pattern).test(workload.name))) {
    writeFileSync(join(folder, name), text(Number(seed)))
    console.log(join(folder, name))
  }
}
