// Gives each open dialog an entry in the history, so that Back closes the dialog and not the page.

/** @type {HTMLDialogElement[]} */
const shown = [];
let isRewinding = false;
/** @type {ScrollRestoration | null} How the page wants its scrolling restored, while that is turned off here. */
let restoration = null;

/** How many dialogs the history's current entry stands for. That outlasts a reload. */
export const dialogsInHistory = () => Number(history.state?.dialogs ?? 0);

/** @param {HTMLDialogElement} dialog */
export function openDialog(dialog) {
  dialog.showModal();
  if (!shown.includes(dialog)) shown.push(dialog);
  dialog.addEventListener("close", matchHistory);
  restoration ??= history.scrollRestoration;
  history.scrollRestoration = "manual";
  matchHistory();
}

/** Going back takes a moment, and a dialog that opens meanwhile gets its entry afterwards. */
function matchHistory() {
  shown.splice(0, Infinity, ...shown.filter((dialog) => dialog.open));
  if (isRewinding) return;
  while (dialogsInHistory() < shown.length) history.pushState({ dialogs: dialogsInHistory() + 1 }, "");
  isRewinding = dialogsInHistory() > shown.length;
  if (isRewinding) history.go(shown.length - dialogsInHistory());
  else setTimeout(handBackScrolling);
}

function handBackScrolling() {
  if (shown.length || isRewinding || !restoration) return;
  history.scrollRestoration = restoration;
  restoration = null;
}

addEventListener("popstate", () => {
  if (isRewinding) {
    isRewinding = false;
    matchHistory();
  } else {
    for (const dialog of shown.slice(dialogsInHistory()).reverse()) dialog.close();
  }
});
