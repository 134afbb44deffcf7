from pathlib import Path

import covary
import pytest
from covary import ml
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder

SAVED_ON_SPARK_3 = Path(__file__).parents[2] / "spark-module/src/test/resources/formats/pipeline-v1"


@pytest.fixture(scope="module")
def flowers(iris):
    stages = [
        StringIndexer(inputCol="species", outputCol="label"),
        VectorAssembler(inputCols=["a", "b", "c", "d"], outputCol="features"),
    ]
    return Pipeline(stages=stages).fit(iris).transform(iris)


def test_a_pipeline_saves_loads_and_opens_from_java(spark, flowers, tmp_path):
    stages = [
        ml.KroneckerEstimator(numOccasions=2, outputCol="kronecker"),
        ml.CpcEstimator(outputCol="cpc"),
        ml.FactorEstimator(method="pc", outputCol="factor").setK(2),
        ml.PcaEstimator(k=2),
        ml.DiscriminantEstimator(featuresCol="scores", priors=[1, 1, 1]),
    ]
    Pipeline(stages=stages).save(str(tmp_path / "pipeline"))
    model = Pipeline.load(str(tmp_path / "pipeline")).fit(flowers)
    # R: prcomp(iris[1:4])$sdev^2, and lda on its first two components.
    assert model.stages[3].summary["components"].eigenvalue[0] == pytest.approx(4.2282417)
    model.save(str(tmp_path / "model"))
    loaded = PipelineModel.load(str(tmp_path / "model"))
    assert loaded.transform(flowers).where("prediction = label").count() == 144
    assert loaded.stages[3].coefficients == model.stages[3].coefficients
    assert (loaded.stages[0].getOutputCol(), loaded.stages[4].numClasses) == ("kronecker", 3)
    in_java = spark._jvm.org.apache.spark.ml.PipelineModel.load(str(tmp_path / "model"))
    assert in_java.transform(flowers._jdf).where("prediction = label").count() == 144


def test_a_pipeline_saved_on_spark_3_loads(flowers):
    covary.attach()
    assert PipelineModel.load(str(SAVED_ON_SPARK_3)).transform(flowers).where("prediction = label").count() == 147


@pytest.mark.parametrize("name", [name for name in ml.__all__ if name.endswith("Estimator")])
def test_params_are_those_of_java(spark, name):
    stage = getattr(ml, name)()
    assert {param.name for param in stage.params} == {param.name() for param in stage._java_obj.params()}


def test_cross_validation(flowers):
    rule = ml.DiscriminantEstimator()
    grid = ParamGridBuilder().addGrid(rule.shrinkage, [1.0, 0.0]).build()
    search = CrossValidator(
        estimator=rule, estimatorParamMaps=grid, evaluator=MulticlassClassificationEvaluator(), numFolds=2, seed=1
    )
    diagonal, full = search.setParallelism(2).fit(flowers).avgMetrics
    assert full > max(diagonal, 0.9)


def test_mistakes_arrive_as_our_message(flowers):
    with pytest.raises(covary.CovaryError, match="VectorAssembler"):
        ml.PcaEstimator(inputCol="a").fit(flowers)
    with pytest.raises(covary.CovaryError, match="standardization"):
        ml.PcaEstimator(scale=True)
