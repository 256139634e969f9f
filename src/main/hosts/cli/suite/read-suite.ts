import { dirname, isAbsolute, join } from 'node:path'
import { parseSuite, type Suite } from '../../../../shared/suite/parse'
import type { InputFile } from '../../../input/file'
import { readFile } from '../../../input/read-files'
import { decodeText } from '../../../input/text'

/** Paths in a suite are relative to its own folder. */
export function readSuite(file: InputFile): Suite {
  const path = file.name
  const beside = (other: string) => (isAbsolute(other) ? other : join(dirname(path), other))
  const text = decodeText(file)
  const suite = parseSuite({ name: path, text }, (snapshot) => decodeText(readFile(beside(snapshot))))
  return { ...suite, policy: suite.policy.map(beside) }
}
