// Each folder here recognises one family's files and opens them as a `Policy`. The files beside it are what they share.

import { acm } from './acm'
import { arbac } from './arbac'
import type { FileFamily } from './family'
import { kubernetes } from './kubernetes'
import { selinux } from './selinux'

/** In the order in which they are tried on a file: the most distinctive syntax first. */
export const FILE_FAMILIES: readonly FileFamily[] = [kubernetes, selinux, arbac, acm]
