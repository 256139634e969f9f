/** The public policies in the `arbac` folder of the real cases, with their published verdicts and witness lengths. */
export const ARBAC_CASES: { name: string; verdict: 'safe' | 'unsafe'; steps?: number }[] = [
  { name: 'Hospital1', verdict: 'safe' },
  { name: 'Hospital4', verdict: 'unsafe', steps: 4 },
  { name: 'University1', verdict: 'safe' },
  { name: 'University4', verdict: 'unsafe', steps: 4 },
  { name: 'Bank1', verdict: 'safe' },
  { name: 'Bank4', verdict: 'unsafe', steps: 26 },
  { name: 'policy1', verdict: 'unsafe' },
  { name: 'policy2', verdict: 'safe' },
  { name: 'policy5', verdict: 'safe' },
  { name: 'policy7', verdict: 'unsafe' },
]
