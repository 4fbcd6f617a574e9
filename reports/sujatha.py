# %%
from lifeaudit.authoring import PaperPage, label, page

paper = PaperPage()
facts = paper.facts
paper.opening()
paper.findings()
paper.tables()

# %% [markdown]
# ## The regions
#
# Wu's region gives each shape its own range of scales. The paper reports its lower left
# and upper right corners. But the largest scales are at the upper left, where a small shape lets
# the survivors live very long. The region reaches furthest in Examples 1 and 3, which have the
# fewest failures.

# %%
paper.figure("regions", "The exact 95% region of each example, with the paper's two corners.")
page.table(
    paper.table("wu"),
    {
        "example": "Example",
        "lci": ("lci", ".4g"),
        "uci": ("uci", ".4g"),
        "least_scale": ("Least scale in the region", ".4g"),
        "greatest_scale": ("Greatest scale in the region", ",.2f"),
    },
)
page.study(paper.table("description"), facts["replications"])
page.measures(paper.table("coverage"), ["cell"], "method", "Coverage (%).", percent=True)

# %% [markdown]
# ## Better intervals
#
# Wu's interval leans on the first failure, which makes it long. The conditional intervals of
# Viveros and Balakrishnan (1994) are also exact, use the whole sample, and extend to the scale and
# to quantiles. With $a_i=\hat\theta\log(x_i/\hat\beta)$, the ratio $r=\theta/\hat\theta$ has a
# density proportional to
#
# $$r^{m-2}\exp\left(r\sum a_i\right)\left(\sum(R_i+1)e^{ra_i}\right)^{-m}.$$

# %%
conditional = paper.table("conditional")
page.table(
    conditional.assign(quantity=conditional.quantity.map(label)),
    {
        "example": "Example",
        "quantity": "Quantity",
        "estimate": ("Estimate", ".4g"),
        "low": ("Low", ".4g"),
        "high": ("High", ".4g"),
    },
    f"Conditional {100 * conditional.level[0]:g}% intervals.",
)
paper.statements()
paper.closing()
