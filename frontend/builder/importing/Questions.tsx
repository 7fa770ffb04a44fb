/** Shows an import's errors and questions, and takes the answers. */
import type { Fault, Question } from "../../shared/openapi";
import { counted } from "../text";
import { Button } from "../ui/buttons";
import type { Choice } from "../ui/choices";
import { SelectField } from "../ui/fields";
import { Bullets } from "../ui/layout";
import type { Answers, Report } from "./reading";

interface Answering {
  answers: Answers;
  onAnswer(more: Answers): void;
}

const MOST_BUTTONS = 4;

const choicesOf = ({ choices }: Question) => choices.map((it): Choice => [it.value, it.label]);

/** What stopped the reading: questions to answer here, and cells to mend in the file. */
export function Refusal({ faults, answers, onAnswer }: Answering & { faults: Fault[] }) {
  const errors = faults.filter(({ question }) => !question);
  const unknown = faults.flatMap(({ question }) =>
    question?.id.startsWith("unknown:") ? question.id.split(":", 2).join(":") : [],
  );
  const forAll = (answer: string) =>
    onAnswer(Object.fromEntries(unknown.map((id) => [id, answer])));
  return (
    <>
      {errors.length > 0 && (
        <div class="notice failed import-faults" role="alert">
          <p>
            <strong>
              {errors[0]?.row ? `Mend ${counted(errors.length, "cell")} in the file. ` : ""}
              Nothing was changed.
            </strong>
          </p>
          <Bullets items={errors.map(({ message }) => message)} />
        </div>
      )}
      {unknown.length > 1 && (
        <div class="row wrapping">
          <p class="grow">The file has choices that the project lacks.</p>
          <Button onClick={() => forAll("(add)")}>Add them all</Button>
          <Button onClick={() => forAll("(leave-out)")}>Leave them all out</Button>
        </div>
      )}
      {faults.map(
        ({ question, message }) =>
          question && (
            <div key={question.id} class="import-question">
              {question.choices.length > MOST_BUTTONS ? (
                <SelectField
                  label={message}
                  choices={[["", "Choose…"], ...choicesOf(question)]}
                  value={answers[question.id] ?? ""}
                  onChange={(value) => value && onAnswer({ [question.id]: value })}
                />
              ) : (
                <fieldset>
                  <legend>{message}</legend>
                  <div class="row wrapping">
                    {question.choices.map(({ value, label }) => (
                      <Button key={value} onClick={() => onAnswer({ [question.id]: value })}>
                        {label}
                      </Button>
                    ))}
                  </div>
                </fieldset>
              )}
            </div>
          ),
      )}
    </>
  );
}

/** What was answered or assumed, each of which can still be changed. */
export function Decisions({ decisions, answers, onAnswer }: Answering & Pick<Report, "decisions">) {
  if (!decisions.length) return null;
  return (
    <div class="import-decisions">
      {decisions.map((decision) => (
        <SelectField
          key={decision.id}
          label={decision.text}
          choices={choicesOf(decision)}
          value={answers[decision.id] ?? decision.answer}
          onChange={(value) => onAnswer({ [decision.id]: value })}
        />
      ))}
    </div>
  );
}
