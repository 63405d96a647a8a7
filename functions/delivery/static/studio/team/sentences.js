// Reading the server's sentence for an action of the audit trail, such as "made {a gallery} private".

/**
 * @param {Record<string, string>} sentences
 * @param {string} action
 * @returns {{before: string, some: string | undefined, after: string}} `some` is such as "a gallery".
 */
export function sentenceFor(sentences, action) {
  // The page may have been open since before an upgrade.
  const [before = "", some, after = ""] = (sentences[action] ?? `made a change of the kind “${action}”`).split(/[{}]/);
  return { before, some, after };
}

/**
 * Deleting a selection makes an entry for each photo, and reads better as one line.
 * @template {{at: number, action: string, subject: string, via: string | null, actor: {id: string | null}}} Entry
 * @param {Entry[]} entries Newest first.
 */
export function inRuns(entries) {
  /** @type {(Entry & {earliest: number, subjects: string[]})[]} */
  const runs = [];
  for (const entry of entries) {
    const run = runs.at(-1);
    const continues =
      entry.action.startsWith("photo.") &&
      run?.action === entry.action &&
      run.actor.id === entry.actor.id &&
      run.via === entry.via &&
      run.earliest - entry.at < 60;
    if (!continues) runs.push({ ...entry, earliest: entry.at, subjects: [entry.subject] });
    else Object.assign(run, { earliest: entry.at, subjects: [...new Set([...run.subjects, entry.subject])] });
  }
  return runs;
}
