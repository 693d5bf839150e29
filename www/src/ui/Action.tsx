export function Action({ label, run }: { label: string; run(): unknown }) {
  return (
    <button type="button" class="outlined" onClick={run}>
      {label}
    </button>
  );
}
