// The state is kept in the address, which survives a reload where storage is blocked, and in
// storage, which survives closing the tab. Both carry the plan's key, so no other plan reads them.

const STORAGE_KEY = `gsp-${plan.key}`;

// Browsers refuse storage, and changes of address, by throwing. The page works without either.
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

// `times` holds when each answer was given, in seconds.
function remember(state, times) {
  const mark = `#${plan.key}-${outcomes.indexOf(state) + 1}-${times.join(".")}`;
  attempt(() => localStorage.setItem(STORAGE_KEY, mark));
  attempt(() => history.replaceState(null, "", mark));
}

// Returns the state and the times.
function recall() {
  for (const mark of [location.hash, attempt(() => localStorage.getItem(STORAGE_KEY))]) {
    const [key, number, times = ""] = (mark ?? "").slice(1).split("-");
    if (key === plan.key) return [outcomes[Number(number) - 1] ?? root, times.split(".").map(Number)];
  }
  return [root, []];
}
