"""Reports in headless Chromium, which must be on PATH."""

import shutil

import covary
import pytest
from playwright.sync_api import sync_playwright

HOSTILE = "<script>window.ran=1</script><img src=x onerror='window.ran=1'>"
FLOWERS = {"responses": ["a", "b", "c", "d"], "between": "species"}


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report, and afterwards checks that it raised no error and asked for nothing."""
    page = browser.new_page(viewport={"width": 1200, "height": 900}, offline=True)
    trouble = []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text) if message.type == "error" else None)
    page.on("request", lambda request: None if request.url.startswith("file:") else trouble.append(request.url))

    def open_report(result):
        result.report(tmp_path / "report.html")
        assert (tmp_path / "report.html").stat().st_size < 3_000_000
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_report
    page.close()
    assert not trouble


def options(page):
    return page.eval_on_selector_all(
        ".plot",
        """boxes => boxes.map(box => echarts.getInstanceByDom(box).getOption())
            .map(o => ({x: o.xAxis[0].name, y: o.yAxis[0].name, points: o.series.map(s => s.data.length)}))""",
    )


def test_every_analysis_draws_its_plots_with_labelled_axes(show, iris, pbc):
    visits = {"subject": "id", "within": "month", "between": "arm"}
    results = {
        "HE plot": covary.manova(iris, **FLOWERS),
        "intervals": covary.repeated(pbc, **visits, responses="albumin"),
        "Correlations over the visits": covary.mmrm(pbc, **visits, responses="albumin"),
        "among occasions": covary.kronecker(pbc, **visits, responses=["albumin", "log_ast"]),
        "hierarchy": covary.cpc(iris, **FLOWERS),
        "Scree": covary.pca(iris, **FLOWERS, retain="parallel"),
        "Loadings": covary.factor(iris, **FLOWERS, method="pc", factors=2),
        "ROC": covary.discriminant(iris, **FLOWERS),
        "Q-Q": covary.normality(iris, **FLOWERS),
    }
    for caption, result in results.items():
        page = show(result)
        assert caption in " ".join(page.locator("figcaption").all_inner_texts())
        assert all(plot["x"] and plot["y"] and all(plot["points"]) for plot in options(page))


def test_a_large_wide_cohort_is_sampled(show, spark):
    rows = spark.range(20_000).selectExpr("id % 3 as g", "transform(sequence(1, 200), j -> hash(id, j)) as y")
    assert sum(options(show(covary.pca(rows, responses="y", between="g")))[-1]["points"][::2]) == 5_000


def test_hostile_names_stay_text_in_tooltips_too(show, iris):
    from pyspark.sql.functions import concat, lit

    rows = iris.select(iris.a.alias(HOSTILE), "b", "c", concat(lit(HOSTILE), "species").alias("g"))
    page = show(covary.discriminant(rows, responses=[HOSTILE, "b", "c"], between="g"))
    for plot in page.locator(".plot").all():
        plot.scroll_into_view_if_needed()
        plot.evaluate(
            "box => echarts.getInstanceByDom(box).dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0})"
        )
        assert HOSTILE in plot.inner_text()
    assert HOSTILE in page.locator("table").last.text_content()
    assert page.evaluate("window.ran") is None
    assert page.locator("img").count() == 0
