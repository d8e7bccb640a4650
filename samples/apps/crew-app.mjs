// Follows one crew's orders over HTTP, and reports its first job done: node crew-app.mjs URL RECOVERY CREW
const [url, recovery, crew] = process.argv.slice(2);
const route = `${url}/api/recoveries/${encodeURIComponent(recovery)}`;
const headers = process.env.RECOVERY_TOKEN ? { Authorization: `Bearer ${process.env.RECOVERY_TOKEN}` } : {};

/** @param {string} path @param {object} [event] */
async function call(path, event) {
  const response = await fetch(`${route}/${path}`, {
    headers,
    method: event ? "POST" : "GET",
    body: JSON.stringify(event),
  });
  if (!response.ok) throw new Error((await response.json()).detail);
  return response;
}

let [unread, done] = ["", ""];
for await (const text of (await call("stream")).body.pipeThrough(new TextDecoderStream())) {
  const lines = (unread + text).split("\n");
  unread = lines.pop();
  for (const event of lines.filter((line) => line.startsWith("data: ")).map((line) => JSON.parse(line.slice(6)))) {
    const orders = event.data.assignments?.find((row) => row.crew === crew);
    const job = event.type === "plan.issued" && (orders?.component ?? "stand by");
    if (!job || job === done) continue;
    console.log(`${crew}: ${job}`);
    if (done || job === "stand by") process.exit();

    // Orders with `open` are to move a switch, which waits for the operator's word. It is no repair.
    if (orders.open !== undefined) process.exit();

    // The id makes a second sending harmless.
    await call("events", {
      id: `done/${event.id}/${crew}`,
      source: "crew-app",
      type: "repair.completed",
      component: job,
      crew,
    });
    done = job;
  }
}
