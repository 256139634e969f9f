import { expect, it, vi } from 'vitest'
import { Join } from '../../../../src/main/analysis/datalog/join'
import { FocusAbstraction } from '../../../../src/main/analysis/proofs/focus/abstraction'
import { StatedInvariant } from '../../../../src/main/analysis/proofs/induction/stated-invariant'
import { Quotient } from '../../../../src/main/analysis/saturation/quotient'
import { Saturation } from '../../../../src/main/analysis/saturation/saturation'
import { JoinNode } from '../../../../src/main/analysis/solve/join-plan'
import type { Methods } from '../../../../src/main/analysis/strategy/methods'
import { compare } from './compare'
import { METHODS } from './methods'
import { plantedModel } from './planted-model'

/** Makes every later use of a command see it changed. */
function spoil({ task }: Methods, change) {
  const compile = task.operator.bind(task)
  const spoilt = new Map()
  task.operator = (command) => {
    if (!spoilt.has(command)) spoilt.set(command, compile(command) && change(compile(command)))
    return spoilt.get(command)
  }
}

function whileMocked(spy, run) {
  try {
    return run()
  } finally {
    spy.mockRestore()
  }
}

const keepingEffects = (isKept, name: string) => (methods: Methods) => {
  spoil(methods, (operator) => ({ ...operator, effects: operator.effects.filter(isKept) }))
  const { proof, cleared } = METHODS[name](methods) ?? {}
  return { proof, cleared }
}

/** Each spoils the graph or the symmetry in a way that a slip in the engine could. */
const FAULTS = {
  'projection that forgets commands that remove': (methods: Methods) => {
    methods.graph.CDGAssembly()
    for (const need of methods.graph.needs.all) if (!need.positive) need.supporters = []
    return METHODS.projection(methods)
  },
  'refinement that takes what one member has to hold for its class': (methods: Methods) =>
    whileMocked(vi.spyOn(Quotient.prototype, 'certain').mockImplementation(Quotient.prototype.possible), () =>
      METHODS['abstraction refinement'](methods),
    ),
  'refinement that sees only what all members of a class have': (methods: Methods) =>
    whileMocked(vi.spyOn(Quotient.prototype, 'possible').mockImplementation(Quotient.prototype.certain), () =>
      METHODS['abstraction refinement'](methods),
    ),
  'refinement that forgets removals': keepingEffects(({ positive }) => positive, 'abstraction refinement'),
  'a join that skips its rest whatever values are still in use': (methods: Methods) =>
    whileMocked(vi.spyOn(JoinNode.prototype, 'live', 'get').mockReturnValue([]), () => ({
      proof: METHODS.saturation(methods)?.proof,
    })),
  'induction that sees one effect of each command': keepingEffects((_, at) => at === 0, 'induction'),
  'induction as written that overlooks loops': keepingEffects(({ when }) => !when, 'induction as written'),
  'induction that trusts an invariant which nobody proved': ({ inductions: [induction], graph }: Methods) =>
    induction.decide([
      new StatedInvariant('a wish', { ...graph.goal, conditions: graph.goal.conditions.slice(0, -1) }),
    ]),
  'induction that believes its guesses': (methods: Methods) => {
    const [, guessing] = methods.inductions
    // With no random walks, many guesses are false.
    guessing.samples.wander = () => {}
    const close = guessing.close.bind(guessing)
    guessing.close = (candidate) =>
      candidate.link || candidate === guessing.root
        ? close(candidate)
        : void Object.assign(candidate, { isClosed: true })
    return guessing.decide()
  },
  'induction on counts that sees no row come': (methods: Methods) => {
    const counting = methods.slice && methods.counting
    if (!counting) return undefined
    spoil(counting, (operator) => ({ ...operator, effects: operator.effects.filter(({ positive }) => !positive) }))
    return METHODS['induction on counts'](methods)
  },
  'saturation that forgets removals': keepingEffects(({ positive }) => positive, 'saturation'),
  'saturation with costs that takes every part of a join to be done already': (methods: Methods, leak) =>
    whileMocked(vi.spyOn(Join.prototype, 'solveOnce').mockReturnValue(false), () =>
      METHODS['saturation with costs'](methods, leak),
    ),
  'saturation that creates nothing': ({ slice, task, graph }: Methods) => {
    const program = { task, goal: graph.goal, operators: slice.operators, follows: () => true }
    return { proof: !new Saturation(program, { entities: () => [] }).run() }
  },
  'search of a slice that leaves out removals': keepingEffects(({ positive }) => positive, 'search of the slice'),
  'satisfiability that overlooks loops': keepingEffects(({ when }) => !when, 'satisfiability'),
  'focused search that takes there to be no other entities': ({ focus }: Methods) =>
    whileMocked(vi.spyOn(FocusAbstraction.prototype, 'hideable').mockReturnValue([]), () => focus.decide()),
  'search that lets one entity stand for two': (methods: Methods) => {
    methods.graph.CDGAssembly()
    const symmetry = methods.symmetry()
    symmetry.admits = (atom) => !symmetry.isSpare(atom, 1)
    return METHODS['search with slicing and symmetry'](methods)
  },
}

const SEEDS = Array.from({ length: 3000 }, (_, seed) => seed + 1)

function isCaught(broken, fault: string, generate?) {
  return SEEDS.some((seed) => compare(seed, { broken }, generate).faults.includes(`broken ${fault}`))
}

it.each(Object.entries(FAULTS))('catches %s', (_, broken) => expect(isCaught(broken, 'says safe')).toBe(true), 120_000)

it('catches a bounded search that clears more steps than it tried', () => {
  const boasting = (methods: Methods) => {
    methods.solving.decide(0.25)
    const { cleared } = methods.solving
    return cleared && { cleared: [{ ...cleared, steps: cleared.steps * 2 }] }
  }
  expect(isCaught(boasting, 'clears a leak')).toBe(true)
}, 120_000)

it('catches a lower bound that forgets creation', () => {
  const forgetful = (methods: Methods) => {
    methods.graph.CDGAssembly()
    for (const need of methods.graph.needs.all)
      need.supporters = need.supporters.filter(({ operator }) => operator.fresh.length === 0)
    return METHODS['h^max'](methods)
  }
  expect(isCaught(forgetful, 'asks for at least Infinity steps')).toBe(true)
}, 120_000)

it('catches a broken proof on a planted leak too', () => {
  expect(isCaught(FAULTS['saturation that forgets removals'], 'says safe', plantedModel)).toBe(true)
}, 120_000)
