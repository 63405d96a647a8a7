// Finds the email addresses in what was pasted from a mail program or a spreadsheet.

const ADDRESS = /[^\s,;<>"]+@[^\s,;<>"]+/g;

/**
 * Each address once. `strays` are the lines that have none, and the words that look like a mistyped one.
 * @param {string} typed
 */
export function recipientsIn(typed) {
  const addresses = new Map((typed.match(ADDRESS) ?? []).map((address) => [address.toLowerCase(), address]));
  const strays = typed.split(/[\n;]/).flatMap((line) => {
    if (!line.match(ADDRESS)) return /[^\s,]/.test(line) ? [line.trim()] : [];
    // A name before an address in brackets may have a dot of its own.
    const rest = line.replace(/(?:"[^"]*"\s*|[^,<>"@]*)<[^<>]+@[^<>]+>/g, " ").replace(ADDRESS, " ");
    return rest.split(/[\s,]+/).filter((word) => /@|\w\.\w\w/.test(word));
  });
  return { addresses: [...addresses.values()], strays };
}
