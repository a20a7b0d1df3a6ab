/** What `action` sends to `console.error` and `console.warn`. */
export async function complaintsOf(action) {
  const { error, warn } = console;
  const complaints = [];
  console.error = console.warn = (message) => complaints.push(message);
  try {
    await action();
  } finally {
    Object.assign(console, { error, warn });
  }
  return complaints;
}
