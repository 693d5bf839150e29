import { useLayoutEffect, useRef } from "preact/hooks";

/** A picture that has been drawn on a canvas. */
export function Still({ canvas, label }: { canvas: HTMLCanvasElement; label: string }) {
  const own = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (own.current)
      Object.assign(own.current, { width: canvas.width, height: canvas.height })
        .getContext("2d")
        ?.drawImage(canvas, 0, 0);
  }, [canvas]);
  return <canvas ref={own} class="still" role="img" aria-label={label} />;
}
