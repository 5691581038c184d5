"""Where released modules and names live today. Their old paths keep working through this table alone."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

# An old path gives the very module that has taken its place.
MODULES = {
    "robot.formats.archives": "robot.formats.containers.archives",
    "robot.formats.budget": "robot.formats.containers.budget",
    "robot.formats.child": "robot.formats.containers.child_process",
    "robot.formats.codepages": "robot.formats.text.codepages",
    "robot.formats.columns": "robot.formats.cabrillo.columns",
    "robot.formats.documents": "robot.formats.containers.documents",
    "robot.formats.edi_records": "robot.formats.edi.records",
    "robot.formats.fields": "robot.formats.words.fields",
    "robot.formats.findings": "robot.formats.condensing",
    "robot.formats.grid": "robot.formats.words.grid",
    "robot.formats.loose_lines": "robot.formats.cabrillo.loose_lines",
    "robot.formats.parts": "robot.formats.containers.pipe",
    "robot.formats.persons": "robot.formats.people.free_text",
    "robot.formats.qso_head": "robot.formats.cabrillo.qso_head",
    "robot.formats.qso_lines": "robot.formats.cabrillo.qso_lines",
    "robot.formats.seven_zip": "robot.formats.containers.seven_zip",
    "robot.formats.tags": "robot.formats.words.tags",
    "robot.formats.unpacking": "robot.formats.containers.walking",
    "robot.formats.worker": "robot.formats.containers.parent_process",
    "robot.judging.awards": "robot.judging.ranking.awards",
    "robot.judging.clocks": "robot.judging.checking.clocks",
    "robot.judging.cross_check": "robot.judging.checking.cross_check",
    "robot.judging.evidence": "robot.judging.checking.evidence",
    "robot.judging.pairing": "robot.judging.checking.pairing",
    "robot.judging.standings": "robot.judging.ranking.standings",
    "robot.judging.systematic": "robot.judging.checking.systematic",
    "robot.judging.teams": "robot.judging.ranking.teams",
    "robot.mail.account": "robot.mail.servers.account",
    "robot.mail.automatic": "robot.mail.reading.automatic",
    "robot.mail.bounces": "robot.mail.reading.bounces",
    "robot.mail.charsets": "robot.mail.reading.charsets",
    "robot.mail.cloud_links": "robot.mail.reading.cloud_links",
    "robot.mail.contents": "robot.mail.reading.contents",
    "robot.mail.diagnosis": "robot.mail.servers.diagnosis",
    "robot.mail.errors": "robot.mail.servers.errors",
    "robot.mail.folders": "robot.mail.servers.folders",
    "robot.mail.headers": "robot.mail.reading.headers",
    "robot.mail.html_text": "robot.mail.reading.html_text",
    "robot.mail.imap": "robot.mail.servers.imap",
    "robot.mail.mime": "robot.mail.reading.mime",
    "robot.mail.pictures": "robot.mail.reading.pictures",
    "robot.mail.providers": "robot.mail.servers.providers",
    "robot.mail.quoting": "robot.mail.reading.quoting",
    "robot.mail.smtp": "robot.mail.servers.smtp",
    "robot.mail.transfer": "robot.mail.reading.transfer",
    "robot.reports.wording": "robot.wording",
    "robot.service.alerts": "robot.service.desk.alerts",
    "robot.service.announcing": "robot.service.results.announcing",
    "robot.service.backup": "robot.service.upkeep.backup",
    "robot.service.cases": "robot.service.desk.links",
    "robot.service.clerk": "robot.retired",
    "robot.service.closing": "robot.service.results.closing",
    "robot.service.corrections": "robot.service.inbox.redating",
    "robot.service.decisions": "robot.service.desk.deciding",
    "robot.service.digest": "robot.service.desk.digest",
    "robot.service.doctor": "robot.service.upkeep.doctor",
    "robot.service.export": "robot.folders.export",
    "robot.service.folder": "robot.folders.logs",
    "robot.service.handling": "robot.service.inbox.sorting",
    "robot.service.health": "robot.service.upkeep.status",
    "robot.service.incoming": "robot.service.inbox.message",
    "robot.service.ingesting": "robot.service.inbox.ingesting",
    "robot.service.judge_mail": "robot.service.inbox.commands",
    "robot.service.log_mail": "robot.service.inbox.logs",
    "robot.service.orders": "robot.decisions.orders",
    "robot.service.outgoing": "robot.service.outbox.queueing",
    "robot.service.parallel": "robot.folders.parallel",
    "robot.service.polling": "robot.service.inbox.polling",
    "robot.service.protests": "robot.service.desk.protests",
    "robot.service.publishing": "robot.folders.results",
    "robot.service.sending": "robot.service.outbox.sending",
    "robot.service.units": "robot.service.upkeep.units",
    "robot.service.versions": "robot.service.register.versions",
}

# For a module of today, the names that it has lost, by the module that has them now.
NAMES: dict[str, dict[str, str]] = {
    "robot.cli.judging": {"robot.cli.folder_results": "print_leaders"},
    "robot.formats.cabrillo": {"robot.formats.cabrillo.reader": "read_cabrillo"},
    "robot.formats.edi": {"robot.formats.edi.reader": "read_edi"},
    "robot.formats.people": {"robot.formats.people.headers": "from_cabrillo from_edi"},
    "robot.formats.text": {"robot.formats.text.decoding": "Decoded decode visible wide_encoding"},
    "robot.decisions.orders": {"robot.retired": "ARGUMENTS"},
    "robot.service.desk.links": {"robot.retired": "LOG_CHOICES log_matter powers spend_tokens"},
    "robot.service.desk.protests": {"robot.retired": "FIRST_UBN", "robot.service.inbox.protests": "take_protest"},
    "robot.service.outbox.queueing": {"robot.service.outbox.purposes": "BULK"},
    "robot.service.register.versions": {
        "robot.retired": "EVERY_VERSION",
        "robot.service.register.decisions": "rulings_of",
        "robot.service.register.entries": "entry_of shown_categories",
        "robot.service.register.files": "files_of keep_logs logs_of",
    },
    "robot.store.rows": {"robot.retired": "DecisionKind"},
}


class _AliasLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        sys.modules[self.name] = import_module(MODULES[self.name])


class _ForwardingLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        def moved_name(name: str) -> object:
            if name == "__all__":
                public = [it for it in vars(module) if not it.startswith("_")]
                return public + " ".join(NAMES[self.name].values()).split()
            for home, names in NAMES[self.name].items():
                if name in names.split():
                    return getattr(import_module(home), name)
            raise AttributeError(f"module {self.name!r} has no attribute {name!r}")

        vars(module)["__getattr__"] = moved_name
        super().exec_module(module)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name in MODULES:
            return ModuleSpec(name, _AliasLoader(name, __file__))
        spec = PathFinder.find_spec(name, path) if name in NAMES else None
        if spec and spec.origin:
            spec.loader = _ForwardingLoader(name, spec.origin)
        return spec


def keep_old_paths() -> None:
    sys.meta_path.insert(0, _Finder())
