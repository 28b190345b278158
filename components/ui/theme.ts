export const THEME_SETTING = "carrel.theme";

/** Runs before the first paint, so that a stored choice never flashes the system's theme, and follows later changes. */
export const themeScript = `{
  const apply = () => { try { document.documentElement.dataset.theme = localStorage.getItem("${THEME_SETTING}") ?? "system" } catch {} };
  apply();
  addEventListener("storage", apply);
}`;
