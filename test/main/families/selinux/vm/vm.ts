// vm/ has a real Linux kernel judge the semantics. It runs in QEMU, with no network and no disk.

import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { homedir, tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import type { TestContext } from 'vitest'
import { missing, needProgram } from '../../../../support/needs'

const KERNEL = process.env.LEAKPATH_KERNEL ?? join(homedir(), '.cache/leakpath-tests/vmlinuz')
const BOOT = 'console=ttyS0 loglevel=0 lsm=selinux enforcing=0 panic=-1 mitigations=off cryptomgr.notests audit=0'
const QEMU = '-accel tcg -m 512 -nic none -nodefaults -display none -serial stdio -no-reboot'
const GCC = `-Os -static -nostdlib -ffreestanding -fno-stack-protector -fno-pie -no-pie -fno-asynchronous-unwind-tables
  -fno-tree-loop-distribute-patterns -Wl,-z,noseparate-code,-z,noexecstack,--build-id=none`

/** A verb of agent.c and its operands. */
export type Action = readonly [verb: string, first?: string, second?: string]

export interface Outcome {
  /** 0 if every action worked; else an error number, one of the agent's own from 200, or 1000 plus a signal. */
  status: number
  /** The context that the process ended in. */
  context: string
}

export const INNOCENT = 200

export interface Setup {
  /** The context of process 1. The policy must make its type permissive. */
  supervisor: string
  /** The labels of the file system that holds the files, and of its one directory. */
  fileSystem: string
  directory: string
}

function needKernel(context: TestContext) {
  if (existsSync(KERNEL)) return KERNEL
  try {
    if (!process.env.LEAKPATH_KERNEL)
      execFileSync(join(import.meta.dirname, 'fetch-kernel'), [KERNEL], { stdio: 'pipe' })
  } catch {
    // Reported below.
  }
  return existsSync(KERNEL) ? KERNEL : missing(context, 'a Linux kernel of 6.8 or later (LEAKPATH_KERNEL)')
}

export class Vm {
  private readonly lines: AsyncIterator<string>
  private complaints = ''

  private constructor(private readonly qemu: ChildProcessWithoutNullStreams) {
    this.lines = createInterface({ input: qemu.stdout })[Symbol.asyncIterator]()
    qemu.stderr.on('data', (text) => {
      this.complaints += text
    })
  }

  /** The VM ends with the test. `load` takes the index of one of the compiled `policies`. */
  static async boot(context: TestContext, policies: readonly Uint8Array[]) {
    const [qemu, gcc, cpio] = ['qemu-system-x86_64', 'gcc', 'cpio'].map((name) => needProgram(context, name))
    if (process.arch !== 'x64') context.skip('the agent is written for x86-64')
    const kernel = needKernel(context)
    const folder = mkdtempSync(join(tmpdir(), 'leakpath-vm-'))
    context.onTestFinished(() => rmSync(folder, { recursive: true }))
    for (const name of ['proc', 'selinux', 'files']) mkdirSync(join(folder, name))
    for (const [at, bytes] of policies.entries()) writeFileSync(join(folder, `policy${at}`), bytes)
    execFileSync(gcc, [...GCC.split(/\s+/), '-o', join(folder, 'init'), join(import.meta.dirname, 'agent.c')])
    const input = readdirSync(folder).join('\n')
    execFileSync(cpio, ['--quiet', '-o', '-H', 'newc', '-R', '0:0', '-O', 'initrd'], { cwd: folder, input })
    const child = spawn(qemu, [
      ...QEMU.split(' '),
      '-kernel',
      kernel,
      '-initrd',
      join(folder, 'initrd'),
      '-append',
      BOOT,
    ])
    context.onTestFinished(() => void child.kill('SIGKILL'))
    const vm = new Vm(child)
    await vm.answer()
    return vm
  }

  async load(policy: number, { supervisor, fileSystem, directory }: Setup) {
    await this.arrange(
      ['policy', `/policy${policy}`],
      ['load'],
      ['setcon', supervisor],
      ['mount', `fscontext="${fileSystem}",rootcontext="${directory}"`],
    )
  }

  /** Has process 1 act while nothing is enforced, and enforces from then on. */
  async arrange(...actions: Action[]) {
    const all: Action[] = [['enforce', '0'], ...actions, ['enforce', '1']]
    const status = await this.supervise(...all)
    if (status !== 0) throw new Error(`Error ${status} in the VM, from one of ${JSON.stringify(actions)}`)
  }

  async supervise(...actions: Action[]) {
    return (await this.ask('do', ...actions.flatMap(wordsOf))).status
  }

  /** A new process in the context takes the actions in turn. It goes on with them in any program that obeys. */
  async run(context: string, ...actions: Action[]) {
    return this.ask('run', context, ...actions.flatMap(wordsOf))
  }

  /** The same, and then the verb with each operand until it works. The agent that is executed must obey. */
  async runAny(context: string, first: Action[], [verb, second = '-']: [string, string?], operands: readonly string[]) {
    return this.ask('run', context, ...first.flatMap(wordsOf), 'any', verb, second, ...operands)
  }

  /** Starts the process that `ptrace` takes over. */
  async victim(context: string) {
    if ((await this.ask('victim', context)).status !== 0) throw new Error(`No process can be started in ${context}`)
  }

  async labelOf(path: string) {
    return (await this.ask('label', path)).context
  }

  private ask(...words: string[]) {
    this.qemu.stdin.write(`${words.join(' ')}\n`)
    return this.answer()
  }

  private async answer(): Promise<Outcome> {
    for (;;) {
      const { done, value } = await this.lines.next()
      if (done) throw new Error(`The VM has stopped: ${this.complaints.slice(-2000)}`)
      const [mark, status, context = ''] = value.split(' ')
      if (mark === '=') return { status: Number(status), context }
      this.complaints += `${value}\n`
    }
  }
}

function wordsOf([verb, first = '-', second = '-']: Action) {
  return [verb, first, second]
}

/** Makes a program with this label. An innocent one ignores its arguments until someone writes to it. */
export function program(path: string, label: string, { obeys }: { obeys: boolean }): Action[] {
  return [['innocent', path], ...(obeys ? [['append', path] as const] : []), ['relabel', path, label]]
}
