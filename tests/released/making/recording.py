"""A rig that writes down what happens after a backup, so that a later version can be put through the same."""

from robot.demo.post import Received
from tests.released.making.files import write_json, zip_folder, zipped
from tests.released.releases import is_final, tables_in
from tests.rig import DAY, Rig, command

# What the backup's robot.toml says in place of this run's ports and paths.
NEUTRAL_SERVERS = {"imap": "imaps://localhost:9993", "smtp": "smtps://localhost:9465", "ca_file": "ca.pem"}


class Recorder(Rig):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self._letters, self._steps = [], []
        # The shipped text names the results' folder, which would put this machine's path into the stored mail.
        own_wording = self.home / "templates" / "wording" / "ru" / "judges.toml"
        own_wording.parent.mkdir(parents=True)
        own_wording.write_text('attached = "Протокол и остальные файлы приложены."\n', encoding="utf-8")

    def deliver(self, sender, *files, **letter):
        received = self.now
        raw = super().deliver(sender, *files, **letter)
        name = f"{len(self._letters) + 1:02}.eml"
        self._letters.append((name, raw))
        self._steps.append({"at": received.isoformat(), "deliver": name})

    def decide(self, *arguments):
        self._steps.append({"at": self.now.isoformat(), "decide": [str(it) for it in arguments]})
        return super().decide(*arguments)

    def step(self, why, at=None, silent_to=()):
        """A run whose mail a later version must send too, and in which it must not write to `silent_to`."""
        sent = self.run(at)
        assert not {mail.recipient for mail in sent} & set(silent_to)
        sends = sorted({f"{mail.kind} {mail.recipient}" for mail in sent if mail.kind != "digest"})
        self._steps.append({"at": self.now.isoformat(), "run": why, "sends": sends, "silent_to": list(silent_to)})
        return sent

    def run_without_sending(self):
        self.configure(daily_cap=1)
        assert self.run() == []
        self.configure(daily_cap=None)

    def back_up(self, folder):
        """Writes the backup and the export, and then lets the waiting mail go."""
        self._folder = folder
        folder.mkdir(parents=True)
        real_servers = {key: self.settings[0][key] for key in NEUTRAL_SERVERS}
        self.configure(**NEUTRAL_SERVERS)
        assert self.cli("backup", folder / "backup.zip", clock=False).status == 0
        (folder / "backup.zip").chmod(0o644)
        self.configure(**real_servers)
        self._expected = {"export": self._export()}
        self._story = {
            "contest": self.contest.id,
            "mailbox": self.mailbox,
            "backed_up": self.now.isoformat(),
            "read_before": {step["deliver"]: step["at"] for step in self._steps if "deliver" in step},
            "sent_before": [Received.of(mail).headers["Message-ID"] for mail in self.smtp.received],
        }
        waiting = self.run()
        assert waiting
        assert not any(str(self.home) in Received.of(mail).text for mail in self.smtp.received)
        self._story["waiting"] = {mail.headers["Message-ID"]: f"{mail.kind} {mail.recipient}" for mail in waiting}
        self._steps = []

    def finish(self):
        sent = []
        self.now = max(self.now, self.contest.deadline)
        while not is_final(self.folder):
            assert self.now < self.contest.deadline + 30 * DAY, "the results never became final"
            sent += self.run(self.now + DAY)
        at_the_end = sorted({f"{mail.kind} {mail.recipient}" for mail in sent if mail.kind != "digest"})
        write_json(self._folder / "story.json", self._story | {"steps": self._steps, "sends_at_the_end": at_the_end})
        write_json(self._folder / "expected.json", self._expected | {"final": tables_in(self.folder)})
        (self._folder / "mailbox.zip").write_bytes(zipped(self._letters))

    def _export(self):
        export, judged = self.home / "export", self.home / "judged"
        assert self.cli("export", export).status == 0
        zip_folder(export, self._folder / "export.zip")
        assert command("judge", "--contest", self.contest.id, "--logs", export, "--out", judged).status == 0
        return tables_in(judged)
