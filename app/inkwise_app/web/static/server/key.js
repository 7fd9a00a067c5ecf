// The API key: asked for when the server wants one, and kept for this tab only.

const STORED_AS = "inkwise-key";
const dialog = document.getElementById("key-dialog");
const form = dialog.querySelector("form");
const forget = document.getElementById("forget-key");
let asking = null;

export function authorization() {
  const key = sessionStorage.getItem(STORED_AS);
  return key ? { Authorization: `Bearer ${key}` } : {};
}

/** Resolves once a key has been typed. Requests that are refused together share one question. */
export function askForKey() {
  asking ??= new Promise((resolve) => {
    document.getElementById("key-refused").hidden = !sessionStorage.getItem(STORED_AS);
    form.reset();
    form.onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(STORED_AS, form.elements.key.value.trim());
      forget.hidden = false;
      asking = null;
      dialog.close();
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}

// Nothing works without the key, so Escape doesn't leave an empty page behind.
dialog.addEventListener("close", () => asking && !dialog.open && dialog.showModal());

forget.hidden = !sessionStorage.getItem(STORED_AS);
forget.addEventListener("click", () => {
  sessionStorage.removeItem(STORED_AS);
  location.reload();
});
