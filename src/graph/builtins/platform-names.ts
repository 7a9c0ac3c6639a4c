/** Names by which an object of the platform is known where no value shows it. */

/** Methods that wrappers are often named after, and then call on the real thing. */
const METHODS = new Set(
  (
    'postMessage execCommand scroll scrollTo scrollBy scrollIntoView getBoundingClientRect getClientRects getContext ' +
    'querySelector querySelectorAll getElementById closest click select setSelectionRange getSelection showModal ' +
    'createElement createTextNode createRange requestFullscreen getComputedStyle matchMedia play pause animate ' +
    'insertBefore appendChild removeChild replaceChild ' +
    'preventDefault stopPropagation stopImmediatePropagation getItem setItem removeItem pushState replaceState ' +
    'setHeader getHeader writeHead toUpperCase toLowerCase toFixed toISOString getTime padStart padEnd'
  ).split(' '),
);

const PART = /^(win|contentWindow|contentDocument|ownerDocument|classList|style|dataTransfer)$/;

export const isPlatformMethod = (name: string): boolean => METHODS.has(name);

/** `word` is the last name of a receiver. */
export const isPlatformPart = (word: string): boolean => PART.test(word);
