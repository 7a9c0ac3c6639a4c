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

const GLOBAL = /^\.(document|navigator|location|history|localStorage|sessionStorage|performance|process)\b/;
const PART = /^(win|contentWindow|contentDocument|ownerDocument|classList|style|dataTransfer)$/;

export const isPlatformMethod = (name: string): boolean => METHODS.has(name);

/** `path` spells the receiver out from its variable, and `word` is its last name. */
export const isPlatformReceiver = (path: string, word: string): boolean => GLOBAL.test(path) || PART.test(word);
