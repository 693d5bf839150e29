import type { CriterionInfo } from "floodstep";

export const PATHS = {
  play: "M8 5.5v13l11-6.5z",
  pause: "M7.5 6h2v12h-2zM14.5 6h2v12h-2z",
  restart: "M4.5 12a7.5 7.5 0 1 0 2.4-5.5L4.5 9M4.5 4.5V9H9",
  close: "M7 7l10 10M17 7L7 17",
  down: "M7 10l5 5 5-5",
  open: "M3.5 18V6.5a1 1 0 0 1 1-1H9l2 2.5h7.5v3M3.5 18.5l3-7.5h15l-3 7.5z",
  download: "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 19.5h14",
  chart: "M4.5 4.5v15h15M8 15l3.5-5 3 3 4.5-6.5",
  inflow: "M12 3.5c3.5 4.2 6 7.3 6 10.7a6 6 0 0 1-12 0c0-3.4 2.5-6.5 6-10.7zM12 11.5v5M9.5 14h5",
  storm: "M7 15a4 4 0 0 1-.4-8 5.5 5.5 0 0 1 10.6 1A3.5 3.5 0 0 1 17 15zM8.5 18l-1 2.5M12.5 18l-1 2.5M16.5 18l-1 2.5",
  adult: "M12 2a1.9 1.9 0 1 0 .01 0zM8 14l1.5-5.5h5L16 14M10.3 9v13M13.7 9v13M10.3 14.5h3.4",
  child: "M12 7.5a2 2 0 1 0 .01 0zM8 17l2.5-3h3l2.5 3M10.6 14v8M13.4 14v8M10.6 17.5h2.8",
  car: "M4.5 19H2v-3l4-1 2.5-3.5h6L18 15l4 1v3h-2.5M9 19h6M6 15h12M6.8 17.5a2 2 0 1 0 .01 0zM17.2 17.5a2 2 0 1 0 .01 0z",
  suv: "M4 18H2v-6l1-4.5h12l2.5 4.5 4.5 1v5h-2M9.5 18h5M2 12h15.5M9.5 7.5V12M6.7 16.3a2.6 2.6 0 1 0 .01 0zM17.3 16.3a2.6 2.6 0 1 0 .01 0z",
  globe: "M12 3.5a8.5 8.5 0 1 0 .01 0zM3.5 12h17M12 3.5c-5 4.5-5 12.5 0 17M12 3.5c5 4.5 5 12.5 0 17",
  draw: "M5 8V5h3M11 5h2M16 5h3v3M5 11v2M5 16v3h3M17 12v10M12 17h10",
  edit: "M5 19l1-4.5L15.5 5a2 2 0 0 1 3.5 3.5L9.5 18zM14 6.5l3.5 3.5",
  share: "M12 15V4M8 7.5L12 3.5l4 4M8 11H5.5v9h13v-9H16",
  away: "M10 5H5v14h14v-5M14 4h6v6M20 4l-9 9",
  menu: "M4.5 7h15M4.5 12h15M4.5 17h15",
  undo: "M9 5L4.5 9.5 9 14M4.5 9.5H15a4.5 4.5 0 0 1 0 9h-4",
  redo: "M15 5l4.5 4.5L15 14M19.5 9.5H9a4.5 4.5 0 0 0 0 9h4",
  bin: "M5 7h14M9.5 7V4.5h5V7M7 7l.8 12.5h8.4L17 7",
  left: "M14 7l-5 5 5 5",
  right: "M10 7l5 5-5 5",
  up: "M7 14l5-5 5 5",
  compare: "M4 6h16v12H4zM12 3.5v17",
  cube: "M12 3.5l7.5 4v9L12 20.5l-7.5-4v-9zM4.5 7.5L12 11.5l7.5-4M12 11.5v9",
  report: "M6 3.5h8l4 4v13H6zM9 12h6M9 16h6",
  picture: "M4 5h16v14H4zM4 16l5-5 4 4 2-2 5 4M15.5 8.5v.1",
  video: "M3.5 7h12v10h-12zM15.5 11l5-3v8l-5-3",
  settings: "M4 7h16M4 12h16M4 17h16M9 5v4M15 10v4M8 15v4",
  grid: "M4.5 4.5h15v15h-15zM12 4.5v15M4.5 12h15",
  mesh: "M3 19L10 5l4 14zM10 5l11 2-7 12M6.5 12h5.5l-3.5 7z",
  breakline: "M3 17l7-9 5 6 6-8M3 17h12v-3M10 8l11-2",
  river: "M7 3c-5 6 5 11 0 18M16 3c-5 6 5 11 0 18",
  tide: "M3 10q2.2-3 4.5 0t4.5 0 4.5 0 4.5 0M3 16q2.2-3 4.5 0t4.5 0 4.5 0 4.5 0",
  levee: "M2.5 18h19M6 18l4-10h4l4 10",
  breach: "M2.5 18h19M4 18l2-10h3l1.5 7h3L15 8h3l2 10",
  gate: "M6 20V5M18 20V5M6 7h12v7H6M12 3v4",
  pump: "M4 19h5v-6M9 13a4 4 0 1 1 4-4h7M17 6l3 3-3 3",
  building: "M5 20V10.5L12 4.5l7 6V20zM10 20v-5h4v5",
  raise: "M3 19h4l3-5h4l3 5h4M12 10V3.5M9.5 6L12 3.5 14.5 6",
  dig: "M3 14h4l3 5h4l3-5h4M12 4v8M9.5 9.5L12 12l2.5-2.5",
  rough: "M3 19h18M6 19l-1.5-7M9 19V8M12 19l1-8M16 19l-.5-10M18 19l2-6",
  dam: "M2.5 19h19M5 19l4.5-11h5L19 19M12 12v.1M10 15.5v.1M14 15.5v.1",
  spill: "M5 4l7 2-2 7-7-2zM13 10c2 1 3 3 3 5M9 19.5c0-2.5 12-2.5 12 0s-12 2.5-12 0",
  tank: "M5 7c0-3.5 14-3.5 14 0v11c0 3.5-14 3.5-14 0zM5 7c0 3.5 14 3.5 14 0",
  gauge: "M9 3.5h6v17H9zM9 8h3M9 12h3M9 16h3",
  section: "M12 3v3M12 9v6M12 18v3M4 12h16M17 9l3 3-3 3",
  culvert: "M2.5 19h19M4 19l3-12h10l3 12M12 12.5a3.2 3.2 0 1 0 .01 0z",
  bridge: "M2.5 8h19M4 8v11M20 8v11M4 19c2-9 14-9 16 0",
  pipe: "M5 9.5a2.5 2.5 0 1 0 .01 0zM19 9.5a2.5 2.5 0 1 0 .01 0zM7.5 12h9",
  manhole: "M12 4.5a7.5 7.5 0 1 0 .01 0zM8.5 10h7M8.5 14h7",
  grate: "M4.5 7h15v10h-15zM9 10v4M12 10v4M15 10v4",
  outfall: "M3 6h9v6H3M12 9c4 0 6 4 6 10M14 19.5h7",
  cells: "M4 5h16v14H4zM4 11l7 1 2-7M11 12l3 7M12.5 15L20 11",
  zones: "M4 19c0-9 6-14 16-14M9 19c0-6 4-9 11-9M14 19c0-3 2-4 6-4",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
  fit: "M5 9V5h4M15 5h4v4M19 15v4h-4M9 19H5v-4",
};

export type IconName = keyof typeof PATHS;

/** For a person or a vehicle. */
export function iconOf({ group, size }: CriterionInfo): IconName {
  const isTall = (size?.height_m ?? 0) > 1.5;
  return group === "people" ? (isTall ? "adult" : "child") : isTall ? "suv" : "car";
}

export function Icon({ name }: { name: IconName }) {
  return (
    <svg
      class="icon"
      viewBox="0 0 24 24"
      aria-hidden="true"
      fill={name === "play" || name === "pause" ? "currentColor" : "none"}
    >
      <path d={PATHS[name]} />
    </svg>
  );
}

interface Props {
  icon: IconName;
  label: string;
  /** Show the label too, where there is room. */
  worded?: boolean;
  look?: "primary";
  pressed?: boolean;
  disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, worded, look, pressed, disabled, onClick }: Props) {
  return (
    <button
      type="button"
      class={`icon-button ${look ?? ""}`}
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
      {worded && <span class="roomy">{label}</span>}
    </button>
  );
}
