"use strict";
const sweeps = document.getElementById("sweeps");

async function update() {
  try {
    const query = new URLSearchParams(location.search);
    query.set("version", sweeps.dataset.version);
    const response = await fetch("update?" + query, { signal: AbortSignal.timeout(60000) });
    const latest = await response.json();
    document.getElementById("now").innerHTML = latest.now;
    if (latest.sweeps) {
      // Figures have no height until they are decoded, and the page would jump.
      sweeps.style.minHeight = sweeps.offsetHeight + "px";
      sweeps.innerHTML = latest.sweeps;
      sweeps.dataset.version = latest.version;
      await Promise.allSettled([...document.images].map((image) => image.decode()));
      sweeps.style.minHeight = "";
    }
    document.getElementById("lost").hidden = true;
  } catch {
    document.getElementById("lost").hidden = false;
  }
  setTimeout(update, 2000);
}
setTimeout(update, 2000);
