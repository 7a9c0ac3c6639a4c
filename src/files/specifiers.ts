export const RELATIVE = /^\.\.?(?:[\\/?]|$)/;
/** The importer gets the file's text or address, and none of its code runs. */
export const AS_DATA = /[?&](?:raw|url)(?:[&=]|$)/;
export const AS_WORKER = /[?&](?:shared)?worker(?:[&=]|$)/;
