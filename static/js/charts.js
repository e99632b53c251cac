// Draws each chart when it first nears the screen, so that folded ones cost nothing.
const library = document.createElement("script");
library.src = document.currentScript.dataset.plotly;
library.onload = () => {
  const draw = (box) => {
    if (box.data) return;
    const figure = JSON.parse(box.nextElementSibling.textContent);
    figure.layout.font.family = getComputedStyle(box).fontFamily;
    Plotly.newPlot(box, figure.data, figure.layout, { responsive: true, displayModeBar: false });
  };
  const boxes = document.querySelectorAll(".chart");
  const watcher = new IntersectionObserver(
    (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
    { rootMargin: "3000px" },
  );
  boxes.forEach((box) => watcher.observe(box));
  addEventListener("beforeprint", () => boxes.forEach(draw));
};
document.head.append(library);
