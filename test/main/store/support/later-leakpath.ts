// A program that opens the database it is given as a later Leakpath would, and says what stood in the way.
import { openDatabase } from '../../../../src/main/store/database'
import { NEXT } from './next-format'

try {
  openDatabase(process.argv[2], NEXT).close()
} catch (error) {
  console.error(error.message)
  process.exitCode = 2
}
