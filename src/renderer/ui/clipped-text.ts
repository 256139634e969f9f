const CLIPPING = '.truncate, .two-lines'

function isClipped({ scrollWidth, clientWidth, scrollHeight, clientHeight }: HTMLElement): boolean {
  return scrollWidth > clientWidth || scrollHeight > clientHeight + 1
}

/** Text that ends in an ellipsis shows in full as a tooltip, for as long as the pointer is on it. */
export function revealClippedText(): void {
  document.addEventListener('pointerover', ({ target }) => {
    const element = target instanceof Element ? target.closest<HTMLElement>(CLIPPING) : null
    if (!element || element.closest('[title]') || !isClipped(element)) return
    element.title = element.textContent
    element.addEventListener('pointerleave', () => element.removeAttribute('title'), { once: true })
  })
}
