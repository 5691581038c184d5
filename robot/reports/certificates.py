"""Diplomas and certificates: one PDF for each station that has won any."""

import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterator

import msgspec
import reportlab
from msgspec.structs import replace
from reportlab.pdfgen.canvas import Canvas

from robot.errors import ConfigError
from robot.judging.model import Prize, Results, Sheet
from robot.reports import public
from robot.reports.certificate_design import HEIGHT, WIDTH, Colours, Face, draw
from robot.reports.certificate_digits import reserve_digits, with_digits_of, with_zeros
from robot.reports.certificate_text import REGULAR, drawable, load_fonts
from robot.reports.entries import judge_name
from robot.rules.schema import Contest
from robot.wording import Wording, number

_PRINTED_KINDS = ("diploma", "certificate")


def certificate_pdfs(
    results: Results, words_for: Callable[[Sheet], Wording], *, final: bool
) -> Iterator[tuple[Sheet, bytes]]:
    for sheet, faces in certificate_faces(results, words_for, final=final):
        yield sheet, certificate_pdf(faces, words_for(sheet))


def certificate_faces(
    results: Results, words_for: Callable[[Sheet], Wording], *, final: bool
) -> Iterator[tuple[Sheet, list[Face]]]:
    """A page for each prize, or for each person that it names; diplomas come first."""
    won: dict[Sheet, list[Prize]] = defaultdict(list)
    for kind in _PRINTED_KINDS:
        for prize in results.prizes:
            if prize.award.kind == kind:
                won[results.sheets[prize.sheet.entry.station]].append(prize)
    for sheet in results.sheets.values():
        if sheet in won:
            words = words_for(sheet)
            faces = [face for prize in won[sheet] for face in _faces(prize, results.contest, words, final)]
            yield sheet, faces


def certificate_sources(faces: list[Face], words: Wording) -> object:
    """What the file is made from beside the templates, but for the digits that `renumbered` can change."""
    lasting = [
        replace(face, standing=with_zeros(face.standing), score=with_zeros(face.score)) if face.preliminary else face
        for face in faces
    ]
    return reportlab.Version, words.language, lasting


def renumbered(pdf: bytes, faces: list[Face]) -> bytes | None:
    """From an earlier file with the same sources."""
    if not faces[0].preliminary:
        return pdf
    return with_digits_of(pdf, [text for face in faces for text in (face.standing, face.score) if text])


def certificate_pdf(faces: list[Face], words: Wording) -> bytes:
    """The final papers of two editions are compared byte by byte, so how those are written must not change."""
    load_fonts()
    output, colours = io.BytesIO(), _colours(words)
    # `invariant` leaves out the clock and the random file ID.
    canvas = Canvas(output, (WIDTH, HEIGHT), invariant=True, initialFontName=REGULAR, lang=words.language)
    canvas.setTitle(drawable(f"{faces[0].contest}: {faces[0].call}"))
    canvas.setAuthor(faces[0].organiser)
    canvas.setSubject(faces[0].kind)
    if faces[0].preliminary:
        reserve_digits(canvas)
    for face in faces:
        draw(canvas, face, colours)
    canvas.setPageCompression(1)  # for the fonts, whatever the pages have
    canvas.save()
    return output.getvalue()


def _colours(words: Wording) -> Colours:
    try:
        colours = msgspec.toml.decode(words.render("certificate.toml"), type=Colours)
    except msgspec.DecodeError as error:
        raise ConfigError(f"The template certificate.toml has a mistake: {error}") from None
    for name, colour in msgspec.structs.asdict(colours).items():
        if not re.fullmatch(r"#[0-9A-Fa-f]{6}", colour):
            raise ConfigError(f'The template certificate.toml has a mistake: write {name} as in "#17375A"')
    return colours


def _faces(prize: Prize, contest: Contest, words: Wording, final: bool) -> Iterator[Face]:
    award, sheet = prize.award, prize.sheet
    who = public.profile(sheet.entry, contest, words)
    title, won_place = words.text(award.title), prize.place if award.places else None
    standing = public.table_heading(prize.table, words)
    if prize.place and not won_place:
        standing += f" — {words.say('ubn.place', place=prize.place, count=len(prize.table.rows))}"
    score = number(sheet.score.total).replace(".", words.say("site.decimal-mark"))
    people = public.honoured(prize, contest)
    is_personal = bool(people) and (award.each_operator or award.youngest)
    chief = next(iter(contest.protocol.judges), None)
    for person in people if is_personal else [public.Person(public.winners(prize, contest, words))]:
        role = "coach" if person.coach else "member" if is_personal and len(sheet.entry.players) > 1 else ""
        if not role and award.standing in contest.team_standings:
            role = "member"
        yield Face(
            organiser=words.text(contest.organiser),
            kind=words.say(f"terms.award-{award.kind}"),
            award_title=words.say("certificate.award-title", title=title) if title else "",
            presented=words.say(f"certificate.presented-{award.kind}"),
            call=who.call,
            # A name of which the font has no letter is better left out than printed as question marks.
            name=person.name if any(map(str.isalnum, drawable(person.name))) else "",
            role=words.say(f"certificate.{role}") if role else "",
            reason=words.say("certificate.for-place" if won_place else "certificate.for-taking-part", place=won_place),
            contest=words.say("certificate.contest", title=words.title(contest)),
            days=public.contest_days(contest, words),
            standing=standing,
            score=words.say("certificate.score", score=score, points=sheet.score.total, qsos=sheet.score.confirmed),
            signer=words.text(chief.role) if chief else words.say("certificate.signer"),
            signature_hint=judge_name(chief, words) if chief else words.say("certificate.signature-hint"),
            preliminary="" if final else words.say("certificate.preliminary"),
            is_diploma=award.kind == "diploma",
            place=won_place,
        )
