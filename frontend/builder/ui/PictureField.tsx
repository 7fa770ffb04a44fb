/** A field that uploads, shows and removes a picture. */
import { ImagePlus, X } from "lucide-preact";
import type { UploadPictureReply } from "../../shared/openapi";
import { api } from "../api";
import { FileButton, IconButton } from "./buttons";
import { attempt } from "./toasts";

interface Props {
  /** Such as "picture of Oak". */
  subject: string;
  value: string | undefined;
  isLarge?: boolean;
  onChange(url: string | undefined): void;
}

const MAX_BYTES = 5 * 1024 * 1024;

export function PictureField({ subject, value, isLarge, onChange }: Props) {
  const upload = (file: File) =>
    attempt(async () => {
      if (file.size > MAX_BYTES) throw new Error(`${file.name} is over 5 MB. Scale it down.`);
      onChange((await api<UploadPictureReply>("POST", "/pictures", file)).picture.url);
    });
  return (
    <span class={isLarge ? "picture-field large" : "picture-field"}>
      <FileButton
        class="well"
        label={`Upload ${subject}`}
        accept="image/png,image/jpeg,image/webp,image/gif"
        onFile={upload}
      >
        {value ? <img src={value} alt="" /> : <ImagePlus size={isLarge ? 24 : 16} />}
        {isLarge && !value && <small>PNG, JPEG, WebP or GIF</small>}
      </FileButton>
      {value && (
        <IconButton icon={X} label={`Remove ${subject}`} onClick={() => onChange(undefined)} />
      )}
    </span>
  );
}
