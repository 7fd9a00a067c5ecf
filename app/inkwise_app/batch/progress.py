"""What a person or a log sees of a run. Away from a terminal, stderr gets nothing but failures."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from inkwise.model.errors import one_line
from inkwise_app.batch.entries import Decision, DocumentEntry, PageEntry

_WHERE = "as set_aside in the manifest"


class Progress:
    def __init__(self, logs_each_page: bool = False) -> None:
        self._logs_each_page = logs_each_page
        self._bar: Any = None
        self.made = 0
        self.replaced = 0
        self.set_aside = 0
        self.failures = 0

    @contextmanager
    def bar(self, total: int) -> Iterator[None]:
        is_shown = total > 1 and sys.stderr.isatty()
        with tqdm(total=total, unit="page", leave=False, disable=not is_shown, smoothing=0.05) as self._bar:
            yield

    def failed(self, page: PageEntry) -> None:
        self._complain(f"{page.label}: {page.error}")

    def page_ended(self, parts: Sequence[PageEntry]) -> None:
        self._bar.update()
        for page in parts:
            if page.status == "failed":
                self.failed(page)
            else:
                self.made += 1
                self._log(f"{page.label} -> {page.stack or page.document or page.image}{_remarks(page)}")

    def count_replaced(self, earlier: Sequence[PageEntry], pages: Sequence[PageEntry]) -> None:
        """Counts the delivered pages whose name or path another scan has taken."""
        done = [page for page in pages if page.status == "done"]
        sums = {key: page.sha256 for page in done for key in (page.whole_name, page.scan)}
        staying = set(sums.values())  # perhaps under another number
        gone = (page for page in earlier if page.sha256 not in staying)
        self.replaced = sum(page.whole_name in sums or page.scan in sums for page in gone)
        if self.replaced:
            self._log(self._replacements()[0])

    def count_set_aside(self, earlier: Sequence[Decision], now: Sequence[Decision]) -> None:
        self.set_aside = len(now)
        known = {each.subject for each in earlier}
        for each in now:
            if each.subject not in known:
                what = "an override" if each.choice else "a verdict"
                self._log(f"{each.source}: {what} no longer applies; it is kept, {_WHERE}")

    def document_ended(self, document: DocumentEntry, page_count: int) -> None:
        if document.status == "done":
            blanks = f", and {len(document.dropped)} left out" if document.dropped else ""
            if document.pages:
                self._log(f"{document.file}: {_count(document.pages, 'page')}{blanks}")
            for line in _notes([document]):
                self._log(line)
        elif page_count > 1 or not document.pages_missing:  # else its one page's own line has said it all
            self._complain(f"{document.file}: {document.error}")

    def summary(self, pages: Sequence[PageEntry], documents: Sequence[DocumentEntry]) -> list[str]:
        done = [page for page in pages if page.status == "done"]
        if len(pages) == 1 and not done:
            return self._not_applied()
        if len(pages) == self.made == 1:
            return [
                f"{done[0].label}: {(done[0].recipe or '').partition(';')[0]}{_remarks(done[0])}",
                *self._replacements(),
                *self._not_applied(),
                *_notes(documents),
            ]
        lines = [
            f"{_count(len(pages), 'page')}: {self.made} done, {len(done) - self.made} unchanged, "
            f"{len(pages) - len(done)} failed"
        ]
        lines += self._replacements() + self._not_applied()
        if flags := Counter(flag for page in done for flag in page.flags):
            lines.append("Flags: " + ", ".join(f"{count} {flag}" for flag, count in flags.most_common()))
        described = {page.mets for page in pages if page.document} | {page.markdown for page in pages}
        documents = [document for document in documents if document.file not in described]
        if wanted := [each for each in documents if each.pages or each.status != "done"]:
            whole = sum(document.status == "done" for document in wanted)
            lines.append(f"{_count(len(wanted), 'document')}: {whole} assembled")
        separators = {page.name for page in done if page.is_separator}
        dropped = {page.name for each in documents if each.status == "done" for page in each.dropped}
        if blanks := dropped - separators:
            lines.append(f"{_count(len(blanks), 'blank page')} left out")
        return lines + _notes(documents)

    def _replacements(self) -> list[str]:
        return [f"{_count(self.replaced, 'page')} replaced by a new scan"] if self.replaced else []

    def _not_applied(self) -> list[str]:
        line = f"Overrides and verdicts that no longer apply: {self.set_aside}, kept {_WHERE}"
        return [line] if self.set_aside else []

    def _log(self, line: str) -> None:
        if self._logs_each_page:
            tqdm.write(one_line(line), sys.stdout)
            sys.stdout.flush()

    def _complain(self, line: str) -> None:
        self.failures += 1
        tqdm.write(one_line(f"inkwise: {line}"), sys.stderr)


def _notes(documents: Sequence[DocumentEntry]) -> list[str]:
    return [one_line(f"{document.file}: {note}") for document in documents for note in document.notes]


def _remarks(page: PageEntry) -> str:
    notes = ([] if page.score is None else [f"score {page.score:.3f}"]) + list(page.flags)
    return f" ({', '.join(notes)})" if notes else ""


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
