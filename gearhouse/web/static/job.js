// Follows a sync, and goes on by itself if there is nothing to tell.

const [step, error, messages, next] = ["step", "error", "messages", "next"].map((id) => document.getElementById(id));
const bar = document.querySelector("progress");

function showProgress(job) {
  if (job.done < job.total) {
    Object.assign(bar, { max: job.total, value: job.done });
    step.textContent = `Reading ${job.reading}: page ${job.done} of ${job.total}`;
  } else if (job.total) {
    bar.removeAttribute("value");
    step.textContent = "Finding the tables and checking their figures…";
  }
}

function conclude(job) {
  if (!job.error && !job.messages.length) return location.replace(job.then);
  bar.hidden = true;
  step.textContent = job.error ? "Nothing was published." : "Done.";
  Object.assign(error, { textContent: job.error, hidden: !job.error });
  messages.hidden = !job.messages.length;
  for (const textContent of job.messages) messages.firstChild.append(Object.assign(document.createElement("li"), { textContent }));
  Object.assign(next, { href: job.then, hidden: false }).focus();
}

async function follow() {
  const response = await fetch(`${location.pathname}/state`).catch(() => null);
  if (!response?.ok) return conclude({ error: "The server no longer knows of this sync.", messages: [], then: "/" });
  const job = await response.json();
  if (job.has_ended) return conclude(job);
  showProgress(job);
  setTimeout(follow, 250);
}

follow();
