// The built-in objects that bear on more than one controller.

import type { Labels } from '../manifests/objects'
import { isControllerConfigMap } from './config-maps'
import type { Kinds } from './controller'
import type { ConfigMapData } from './settings'

export const CONFIG_MAPS: Kinds<ConfigMapData> = {
  resources: ['configmaps'],
  read: (object) =>
    isControllerConfigMap(object.at('metadata', 'name').text() ?? '') ? object.at('data').pairs() : undefined,
}

export const NAMESPACES: Kinds<{ readonly labels: Labels; readonly annotations: readonly string[] }> = {
  resources: ['namespaces'],
  read: (object) => ({
    labels: object.at('metadata', 'labels').pairs(),
    annotations: object.at('metadata', 'annotations').keys(),
  }),
}
