// Printing a report, and saving its plots.

const PNG_WIDTH = 2000;

/** Prints a report by itself, from a frame in which no script can run. */
export function printReport(html: string) {
  document.querySelector("iframe.printed")?.remove();
  const frame = document.createElement("iframe");
  frame.className = "printed";
  frame.title = "The report that is printed";
  frame.tabIndex = -1;
  frame.sandbox.add("allow-same-origin", "allow-modals");
  frame.onload = () => frame.contentWindow?.print();
  frame.srcdoc = html;
  document.body.append(frame);
}

export const svgText = (plot: SVGSVGElement) => new XMLSerializer().serializeToString(plot);

export const svgAddress = (svg: string) => `data:image/svg+xml,${encodeURIComponent(svg)}`;

export async function pngOf(plot: SVGSVGElement): Promise<Blob> {
  const image = new Image();
  image.src = svgAddress(svgText(plot));
  await image.decode();
  const { width, height } = plot.viewBox.baseVal;
  const canvas = new OffscreenCanvas(PNG_WIDTH, Math.round((PNG_WIDTH * height) / width));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw a PNG");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
