import { ZoomIn, ZoomOut } from 'lucide-react'
import type { ReactElement } from 'react'
import { useReactFlow } from 'reactflow'
import { IconButton } from '../ui/button'

export function ZoomButtons(): ReactElement {
  const flow = useReactFlow()
  return (
    <>
      <IconButton label="Zoom out" icon={ZoomOut} onPress={() => flow.zoomOut()} />
      <IconButton label="Zoom in" icon={ZoomIn} onPress={() => flow.zoomIn()} />
    </>
  )
}
