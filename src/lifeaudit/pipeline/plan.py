"""Every job of a project, and all that it is made from. The rules and `check` both follow it."""

from collections.abc import Callable
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline import sources
from lifeaudit.pipeline.jobs import Job
from lifeaudit.pipeline.project import CONFIG, Project
from lifeaudit.pipeline.provenance import provenance

LEDGERS = ("audit", "formulas", "conclusions", "findings", "causes")
_STAGES = {"estimate": "estimates", "intervals": "intervals", "study": "simulation"}
_AUDIT = ("claims", "causes", "formulas", "conclusions", "facts")
_LOGS = {"prepared": "prepare", "estimates": "estimate", "checks": "audit-figures"}
_DEFAULT_BLOCK = 5_000

Method = TypeVar("Method", bound=Callable[..., Job])


def _once(method: Method) -> Method:
    """A job is made once, so that its key and its state are worked out once."""

    @wraps(method)
    def remembered(plan: "Plan", *arguments: Any) -> Job:
        key = (method.__name__, *arguments)
        if key not in plan._made:
            plan._made[key] = method(plan, *arguments)
        return plan._made[key]

    return cast(Method, remembered)


class Plan:
    """A method for each rule, which takes that rule's wildcards in order."""

    def __init__(self, project: Project, results: Path = Path("results")) -> None:
        self.project, self.results = project, results
        self.config, self.known = project.config, project.known
        self._made: dict[tuple[Any, ...], Job] = {}

    def _job(self, step: str, output: str, log: str, also: Any = (), **arguments: Any) -> Job:
        """A job belongs to a paper if its result or its page is that paper's."""
        kind, subject, *_ = *output.removesuffix(".html").split("/"), ""
        paper = self.known.get(subject) if kind in ("papers", "reports") else None
        return Job(step, self.results, [output], log, arguments, list(also), paper)

    @property
    def doubts(self) -> list[str]:
        papers = (self.known[name] for name in self.project.chosen)
        return [*self.project.doubts, *(doubt for paper in papers for doubt in paper.doubts)]

    # A paper's stages

    def _has(self, paper: str, function: str) -> bool:
        return function in self.known[paper].functions

    def _stages(self, paper: str) -> list[Job]:
        made = {"estimate": self.estimate, "intervals": self.intervals}
        stages = [make(paper) for name, make in made.items() if self._has(paper, name)]
        pooled = [self.pool("papers", paper)] if self._has(paper, "study") else []
        return [self.prepare(paper), *stages, *pooled]

    def _view(self, paper: str, stages: list[Job], *names: str) -> dict[str, Any]:
        """The functions that a step calls, and what they may see."""
        own = self.known[paper]
        return {
            "functions": {name: own.functions[name] for name in names if name in own.functions},
            "design": own.file("design.yaml"),
            "stages": stages,
            "seed": self.config["seed"],
        }

    def _paper_job(self, step: str, paper: str, folder: str, /, also: Any = (), **told: Any) -> Job:
        log = f"{paper}/{_LOGS.get(folder, folder)}"
        return self._job(step, f"papers/{paper}/{folder}", log, also, **told)

    @_once
    def prepare(self, paper: str) -> Job:
        own, view = self.known[paper], self._view(paper, [], "prepare")
        names = [path.relative_to(own.folder).as_posix() for path in own.other_files + own.data]
        also = [names, *own.other_files]
        if not own.data:  # and so an edit to the reader spares it
            return self._paper_job("prepare", paper, "prepared", also, view=view)
        return self._paper_job("prepare_data", paper, "prepared", also, view=view, data=own.data)

    @_once
    def estimate(self, paper: str) -> Job:
        view = self._view(paper, [self.prepare(paper)], "estimate")
        return self._paper_job("stage", paper, "estimates", view=view)

    @_once
    def intervals(self, paper: str) -> Job:
        stages = [self.prepare(paper)]
        stages += [self.estimate(paper)] if self._has(paper, "estimate") else []
        view = self._view(paper, stages, "intervals") | {"level": self.config["level"]}
        return self._paper_job("stage", paper, "intervals", view=view)

    @_once
    def tables(self, paper: str) -> Job:
        told = {"verdicts": self.verdicts(paper), "tables": self.known[paper].about["tables"]}
        return self._paper_job("tables", paper, "tables", **told)

    @_once
    def figures(self, paper: str) -> Job:
        view = self._view(paper, self._stages(paper), "figures")
        return self._paper_job("figures", paper, "figures", view=view)

    @_once
    def verdicts(self, paper: str) -> Job:
        own, view = self.known[paper], self._view(paper, self._stages(paper), *_AUDIT)
        printed = {"listed": own.published, "grids": own.grids}
        told = {"tables": own.about["tables"], "printed": printed}
        return self._paper_job("verdicts", paper, "verdicts", paper=paper, view=view, **told)

    @_once
    def audit(self, paper: str) -> Job:
        own = self.known[paper]
        told = {"about": own.folder / "paper.yaml", "findings": own.file("findings.yaml")}
        return self._paper_job(
            "audit", paper, "audit", paper=paper, verdicts=self.verdicts(paper), **told
        )

    @_once
    def audit_figures(self, paper: str) -> Job:
        return self._paper_job("audit_figures", paper, "checks", verdicts=self.verdicts(paper))

    def absent(self, paper: str) -> list[Path]:
        """Where the stages that a paper lacks would leave their results."""
        folders = [*_STAGES.items(), ("study", "checks"), ("figures", "figures")]
        home = self.results / "papers" / paper
        return [home / folder for name, folder in folders if not self._has(paper, name)]

    # Simulations: a paper's, one of ours, or the auditor's of a paper

    def _study(self, kind: str, subject: str) -> dict[str, Any]:
        if kind == "studies":
            return {"module": sources.PACKAGE / "studies" / f"{subject}.py"}
        own = self.known[subject]
        study = {"module": own.functions["study"], "design": own.file("design.yaml")}
        if kind == "papers":
            return study
        auditor = sources.PACKAGE / "studies" / "auditor.py"
        return {
            "module": auditor,
            "paper": subject,
            "of": study,
            "verdicts": self.verdicts(subject),
        }

    def _block_size(self, kind: str, subject: str) -> int:
        module = self._study(kind, subject)["module"]
        size = sources.constant(module, "BLOCK", _DEFAULT_BLOCK)
        if not isinstance(size, int | float) or size < 1:
            raise InputError(f"{sources.shown(module)}: BLOCK must be a number of replicates")
        return int(size)

    @_once
    def simulate(self, kind: str, subject: str, number: str, size: str) -> Job:
        return self._job(
            "simulate",
            f"{kind}/{subject}/blocks/{number}-{size}.npz",
            f"{kind}/{subject}/block-{number}-{size}",
            [self.prepare(subject)] if kind == "papers" else [],
            kind=kind,
            study=self._study(kind, subject),
            seed=self.config["seed"],
            number=int(number),
            size=int(size),
            first=int(number) * self._block_size(kind, subject),
        )

    @_once
    def _pool(self, kind: str, subject: str, total: int) -> Job:
        """More replications add blocks, and change no full one."""
        size = self._block_size(kind, subject)
        blocks = [
            self.simulate(kind, subject, str(first // size), str(min(size, total - first)))
            for first in range(0, total, size)
        ]
        home = f"{kind}/{subject}"
        study = self._study(kind, subject)
        return self._job("pool", f"{home}/simulation", f"{home}/pool", study=study, blocks=blocks)

    def replications(self, paper: str) -> int:
        """A paper that is not being built may stay at the size that the config file gives it."""
        size = self.project.replications(paper)
        if paper in self.project.others and not self._pool("papers", paper, size).current:
            return self.project.replications(paper, stored=True)
        return size

    def pool(self, kind: str, subject: str) -> Job:
        if kind == "papers":
            return self._pool(kind, subject, self.replications(subject))
        size = self.config["studies"][subject if kind == "studies" else kind]
        return self._pool(kind, subject, int(size))

    # A user's data sets

    def _dataset_job(self, step: str, dataset: str, folder: str, log: str, **told: Any) -> Job:
        return self._job(step, f"datasets/{dataset}/{folder}", f"datasets/{dataset}/{log}", **told)

    def _dataset(self, dataset: str) -> dict[str, Any]:
        path = self.project.datasets[dataset]
        shared = {name: self.config[name] for name in ("level", "seed")}
        return {"data": path, "options": shared | self.config["datasets"].get(path.name, {})}

    @_once
    def prepare_dataset(self, dataset: str) -> Job:
        told = self._dataset(dataset)
        return self._dataset_job("prepare_dataset", dataset, "prepared", "prepare", **told)

    @_once
    def estimate_dataset(self, dataset: str) -> Job:
        told = self._dataset(dataset) | {"prepared": self.prepare_dataset(dataset)}
        return self._dataset_job("estimate_dataset", dataset, "estimates", "estimate", **told)

    @_once
    def dataset_figures(self, dataset: str) -> Job:
        told = {"estimates": self.estimate_dataset(dataset)}
        return self._dataset_job("dataset_figures", dataset, "figures", "figures", **told)

    @_once
    def check_datasets(self) -> Job:
        told = {"estimates": [self.estimate_dataset(name) for name in self.datasets]}
        also = [self.index()]
        return self._job("check_datasets", "datasets/checked.txt", "datasets/check", also, **told)

    # What the ledgers and the index hold. With `only`, the rest is there if it is up to date

    def _included(self, job: Callable[..., Job], *wildcards: str) -> bool:
        if not self.config["only"]:
            return True
        try:
            return job(*wildcards).current
        except InputError:  # a slip in one paper is no reason not to build another
            return False

    @cached_property
    def papers(self) -> list[str]:
        kept = [name for name in self.project.others if self._included(self.paper_report, name)]
        return self.project.in_order(self.project.chosen + kept)

    @cached_property
    def datasets(self) -> list[str]:
        return [name for name in self.project.datasets if self._included(self.dataset_report, name)]

    @cached_property
    def _methods(self) -> bool:
        return not self.config["papers_only"] and self._included(self.methods_figures)

    @_once
    def ledgers(self) -> Job:
        outputs = [*(f"{name}.csv" for name in LEDGERS), "scoreboard.txt"]
        told = {"names": list(LEDGERS), "audits": [self.audit(name) for name in self.papers]}
        return Job("ledgers", self.results, outputs, "ledgers", told, [])

    @_once
    def provenance(self) -> Job:
        inputs = [CONFIG] * CONFIG.exists() + [
            *(path for name in self.papers for path in sources.files_in(self.known[name].folder)),
            *(self.project.datasets[name] for name in self.datasets),
        ]
        config = self.config | ({"papers": self.papers} if self.config["only"] else {})
        sizes = {n: self.replications(n) for n in self.papers if self._has(n, "study")}
        record = provenance(config, sizes, inputs)
        return self._job(
            "provenance", "provenance.json", "provenance", [self.index()], record=record
        )

    # Pages

    def _page(self, source: str, page: str, log: str, needs: list[Job], /, **told: Any) -> Job:
        context = {"results": self.results.as_posix(), **told}
        path = self.project.report(source)
        beside = [file for file in sources.files_in(path.parent) if file.suffix != ".py"]
        also = [*needs, *beside]  # a report may quote a text or a picture that lies beside it
        return self._job("report", f"reports/{page}.html", log, also, source=path, context=context)

    @_once
    def listing(self, paper: str) -> Job:
        listed = [path for name, path in self.known[paper].functions.items() if name != "figures"]
        told = {"paper": paper, "modules": list(dict.fromkeys(listed))}
        return self._job("listing", f"reports/code-{paper}.html", f"{paper}/listing", **told)

    @_once
    def paper_report(self, paper: str) -> Job:
        needs = [*self._stages(paper), self.audit(paper), self.tables(paper), self.listing(paper)]
        needs += [self.figures(paper)] if self._has(paper, "figures") else []
        needs += [self.audit_figures(paper)] if self._has(paper, "study") else []
        return self._page(paper, paper, f"{paper}/report", needs, paper=paper)

    @_once
    def dataset_report(self, dataset: str) -> Job:
        needs = [self.estimate_dataset(dataset), self.dataset_figures(dataset)]
        home = f"datasets/{dataset}"
        told = {
            "dataset": dataset,
            "folder": (self.results / home).as_posix(),
            "link": f"../{home}",
        }
        return self._page("dataset", f"dataset-{dataset}", f"{home}/report", needs, **told)

    @_once
    def methods_figures(self) -> Job:
        ours = [self.pool("studies", name) for name in self.config["studies"] if name != "auditor"]
        return self._job("methods_figures", "studies/figures", "methods-figures", studies=ours)

    @_once
    def methods_report(self) -> Job:
        simulated = [name for name in self.papers if self._has(name, "study")]
        audited = [name for name in simulated if self._included(self.pool, "auditor", name)]
        needs = [self.methods_figures(), *self.methods_figures().needs, self.ledgers()]
        needs += [self.pool("auditor", name) for name in audited]
        return self._page("methods", "methods", "methods", needs, audited=audited)

    @_once
    def index(self) -> Job:
        needs = [self.ledgers(), *map(self.paper_report, self.papers)]
        needs += map(self.dataset_report, self.datasets)
        needs += [self.methods_report()] if self._methods else []
        told = {"datasets": self.datasets, "methods": self._methods}
        return self._page("index", "index", "index", needs, **told)

    @cached_property
    def goals(self) -> list[Job]:
        checked = [self.check_datasets()] if self.datasets and not self.config["only"] else []
        return [self.index(), self.provenance(), *checked]
