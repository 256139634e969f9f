export function onOff(value: boolean | undefined): string {
  return value ? 'on' : 'off'
}
