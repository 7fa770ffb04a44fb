/** Takes a price list that is chosen, dropped or pasted. */
import { Upload } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { FileButton } from "../ui/buttons";

export const PASTED = "Pasted cells";

/** Takes a file that is dropped anywhere on the page. */
export function useFileDrop(onFile: (file: File) => void): void {
  const latest = useRef(onFile);
  latest.current = onFile;
  useEffect(() => {
    const stop = new AbortController();
    const over = (event: DragEvent) => {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    };
    const drop = (event: DragEvent) => {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      latest.current(file);
    };
    addEventListener("dragover", over, stop);
    addEventListener("drop", drop, stop);
    return () => stop.abort();
  }, []);
}

export function FilePicker({ onFile }: { onFile(file: File): void }) {
  const paste = (event: ClipboardEvent) => {
    // Copied cells also come as a picture, so their text goes first.
    const text = event.clipboardData?.getData("text/plain");
    const file = text?.trim() ? new File([text], PASTED) : event.clipboardData?.files[0];
    event.preventDefault();
    if (file) onFile(file);
  };
  const target = useRef<HTMLTextAreaElement>(null);
  useEffect(() => target.current?.focus(), []);
  return (
    <>
      <div class="import-drop">
        <Upload size={24} />
        <p>
          <strong>Drop a price list here</strong>
        </p>
        <p class="hint">XLSX, XLS, ODS, CSV or TSV. You see what changes before anything does.</p>
        <FileButton accept="" label="Choose a file" onFile={onFile}>
          Choose a file
        </FileButton>
      </div>
      <textarea
        ref={target}
        rows={2}
        aria-label="Paste cells"
        placeholder="Or copy cells in a spreadsheet, with their headings, and paste them here"
        onPaste={paste}
        onBeforeInput={(event) => event.preventDefault()}
      />
    </>
  );
}
