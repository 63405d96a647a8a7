// The server's own lists, which come with the page (`studio.py`).

/** @import { Schema } from "api" */

/**
 * @type {{
 *   permissions: {code: string, allows: string, needs: string | null}[],
 *   events: Schema<"v2.EventType">[],
 *   sentences: Record<string, string>,
 * }}
 */
export const LISTS = JSON.parse(document.body.dataset.lists ?? "");
