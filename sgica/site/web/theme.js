// Light or dark: as the system is, until the button is pressed. It runs before the first paint.

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const { dataset } = document.documentElement;
const STORED_AS = "sgica-theme";

/** A browser may refuse storage, and the choice then lasts for one page. */
/** @type {(use: (storage: Storage) => any) => any} */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

const systemTheme = () => (systemIsDark.matches ? "dark" : "light");

function chooseTheme() {
  dataset.theme = withStorage((storage) => storage.getItem(STORED_AS)) ?? systemTheme();
}

chooseTheme();
systemIsDark.onchange = chooseTheme;
addEventListener("click", ({ target }) => {
  if (/** @type {Element} */ (target).id !== "theme") return;
  const theme = dataset.theme === "dark" ? "light" : "dark";
  dataset.theme = theme;
  withStorage((storage) =>
    theme === systemTheme() ? storage.removeItem(STORED_AS) : storage.setItem(STORED_AS, theme),
  );
});
