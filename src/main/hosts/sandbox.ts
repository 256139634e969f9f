// Why Linux refuses Chromium its sandbox, which is made of user namespaces, and what to do about it.

import { readFileSync } from 'node:fs'

export interface SandboxRefusal {
  readonly cause: string
  readonly remedy: string
}

function kernelSetting(name: string): string | undefined {
  try {
    return readFileSync(`/proc/sys/${name.replace('.', '/')}`, 'utf8').trim()
  } catch {
    return undefined
  }
}

/** It confines nothing, and gives this one program the right that Ubuntu gives its browsers. */
function appArmorRemedy(program: string): string {
  const literal = program.replace(/["\\*?[\]{}^]/g, '\\$&')
  return [
    'Save this as /etc/apparmor.d/leakpath, and run `sudo apparmor_parser -r /etc/apparmor.d/leakpath`:',
    '',
    'abi <abi/4.0>,',
    `profile leakpath "${literal}" flags=(unconfined) {`,
    '  userns,',
    '}',
  ].join('\n')
}

/** Undefined where no known setting stands in the way. */
export function sandboxRefusal(
  program: string,
  isRoot = process.getuid?.() === 0,
  setting = kernelSetting,
): SandboxRefusal | undefined {
  if (isRoot) return { cause: 'Chromium’s sandbox does not run as root', remedy: 'Start Leakpath as an ordinary user.' }
  const switches = { 'user.max_user_namespaces': 10_000, 'kernel.unprivileged_userns_clone': 1 }
  for (const [name, value] of Object.entries(switches)) {
    if (setting(name) !== '0') continue
    return {
      cause: 'This system has switched off the user namespaces that Chromium’s sandbox needs',
      remedy: `\`sudo sysctl ${name}=${value}\` switches them on, for every program.`,
    }
  }
  if (setting('kernel.apparmor_restrict_unprivileged_userns') !== '1') return undefined
  return {
    cause: 'AppArmor refuses the user namespaces that Chromium’s sandbox needs',
    remedy: appArmorRemedy(program),
  }
}
