import { ARBAC_ENCODINGS, arbac } from './arbac'
import { CHAIN_ENCODINGS, chain } from './chain'
import { COUNTER_ENCODINGS, counter } from './counter'
import { CREATION_ENCODINGS, creation } from './creation'
import { EXCLUSION_ENCODINGS, exclusion } from './exclusion'
import { SAT_ENCODINGS, threeSat } from './three-sat'

export interface Workload {
  /** Also the name of its file. */
  name: string
  verdict: 'safe' | 'unsafe'
  text(seed: number): string
  /** The target for the whole process. */
  seconds?: number
  megabytes?: number
}

const TWINS = [
  { safe: false, verdict: 'unsafe' },
  { safe: true, verdict: 'safe' },
] as const

const chains = CHAIN_ENCODINGS.flatMap((encoding): Workload[] => [
  {
    name: `chain100-${encoding}.acm`,
    verdict: 'unsafe',
    seconds: 0.4,
    text: (seed) => chain({ encoding, length: 100, size: 200, fill: 0.05, seed }),
  },
  ...TWINS.flatMap(({ safe, verdict }) => {
    const sized = (size: number) => (seed: number) => chain({ encoding, length: 200, size, fill: 0.05, safe, seed })
    const named = (stem: string) => `${stem}-${encoding}-${verdict}.acm`
    const largest = { name: named('hundredfold'), verdict, seconds: 20, megabytes: 1500, text: sized(10_000) }
    return [
      { name: named('chain200'), verdict, seconds: 2, megabytes: 500, text: sized(1000) },
      { name: named('tenfold'), verdict, seconds: 2, megabytes: 300, text: sized(3163) },
      // Writing one of these takes longer than answering it.
      ...(encoding === 'relay' ? [largest] : []),
    ]
  }),
])

export const WORKLOADS: Workload[] = [
  ...ARBAC_ENCODINGS.flatMap((encoding) =>
    TWINS.map(({ safe, verdict }) => ({
      name: `roles40000-${encoding}-${verdict}.arbac`,
      verdict,
      seconds: 2,
      text: (seed: number) => arbac({ encoding, roles: 40_000, safe, seed }),
    })),
  ),
  ...chains,
  ...CREATION_ENCODINGS.map((encoding) => ({
    name: `creation30-${encoding}.acm`,
    verdict: 'unsafe' as const,
    seconds: 1,
    text: (seed: number) => creation({ encoding, depth: 30, seed }),
  })),
  ...CREATION_ENCODINGS.map((encoding) => ({
    name: `creation100-${encoding}.acm`,
    verdict: 'unsafe' as const,
    seconds: 2,
    text: (seed: number) => creation({ encoding, depth: 100, crowned: true, seed }),
  })),
  ...SAT_ENCODINGS.flatMap((encoding) =>
    [20, 50].flatMap((variables) =>
      TWINS.map(({ safe, verdict }) => ({
        name: `sat${variables}-${encoding}-${verdict}.arbac`,
        verdict,
        seconds: 5,
        text: (seed: number) => threeSat({ encoding, variables, safe, seed }),
      })),
    ),
  ),
  ...COUNTER_ENCODINGS.map((encoding) => ({
    name: `counter10-${encoding}.acm`,
    verdict: 'unsafe' as const,
    seconds: 1,
    text: (seed: number) => counter({ encoding, bits: 10, seed }),
  })),
  ...EXCLUSION_ENCODINGS.map((encoding) => ({
    name: `endless-${encoding}.acm`,
    verdict: 'safe' as const,
    seconds: 1,
    text: (seed: number) => exclusion({ encoding, seed }),
  })),
]
