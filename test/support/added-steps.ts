import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './needs'

/** `team/app` may create Widgets and nothing more, and `ops/robot` is a cluster admin. */
export const WIDGETS_PATH = join(ROOT, 'test/fixtures/steps/widgets.yaml')
export const WIDGETS = readFileSync(WIDGETS_PATH, 'utf8')
/** A Widget gets its maker the robot's token. */
export const VIA_WIDGET_PATH = join(ROOT, 'test/fixtures/steps/widgets.acm')
export const VIA_WIDGET = readFileSync(VIA_WIDGET_PATH, 'utf8')
export const APP_TO_ADMIN = { from: 'team/app', reach: 'cluster-admin' }
