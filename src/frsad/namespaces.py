"""rdflib namespaces with readable names: ``RDAW.hasSubject`` is ``RDAW.P10256``. Written by `make generated`."""

from rdflib import Namespace, URIRef
from rdflib.namespace import DefinedNamespace

from frsad.rdf.numbered import NumberedNamespace

__all__ = [
    "FRAD",
    "FRBRER",
    "FRSAD",
    "FRSADX",
    "ISOTHES",
    "LRMER",
    "RDAA",
    "RDAC",
    "RDAE",
    "RDAI",
    "RDAM",
    "RDAN",
    "RDAP",
    "RDAT",
    "RDAW",
    "RDAX",
    "SKOSXL",
]


class FRSAD(NumberedNamespace):
    """IFLA's FRSAD."""

    _NS = Namespace("http://iflastandards.info/ns/fr/frsad/")
    Thema = _NS.C1001
    Nomen = _NS.C1002
    hasAsSubject = _NS.P2001
    isSubjectOf = _NS.P2002
    hasAppellation = _NS.P2003
    isAppellationOf = _NS.P2004
    hasTypeOfThema = _NS.P3001
    hasScopeNote = _NS.P3002
    hasTypeOfNomen = _NS.P3003
    hasScheme = _NS.P3004
    hasReferenceSourceOfNomen = _NS.P3005
    hasRepresentationOfNomen = _NS.P3006
    hasLanguageOfNomen = _NS.P3007
    hasScriptOfNomen = _NS.P3008
    hasScriptConversion = _NS.P3009
    hasFormOfNomen = _NS.P3010
    hasTimeOfValidityOfNomen = _NS.P3011
    hasAudience = _NS.P3012
    hasStatusOfNomen = _NS.P3013


class FRAD(NumberedNamespace):
    """IFLA's FRAD."""

    _NS = Namespace("http://iflastandards.info/ns/fr/frad/")
    ControlledAccessPoint = _NS.C1001
    Name = _NS.C1006
    Identifier = _NS.C1009
    BibliographicEntity = _NS.C1010
    hasAppellation = _NS.P2013
    isAppellationOf = _NS.P2014
    isAssigned = _NS.P2015
    isAssignedTo = _NS.P2016
    hasTypeOfControlledAccessPoint = _NS.P3006
    hasStatusOfControlledAccessPoint = _NS.P3007
    hasLanguageOfBaseAccessPoint = _NS.P3010
    hasScriptOfBaseAccessPoint = _NS.P3012
    hasTransliterationSchemeOfBaseAccessPoint = _NS.P3014
    hasSourceOfControlledAccessPoint = _NS.P3016
    hasBaseAccessPoint = _NS.P3017
    hasTypeOfIdentifier = _NS.P3021
    hasTypeOfName = _NS.P3022
    hasNameString = _NS.P3023
    hasDatesOfUsage = _NS.P3025
    hasLanguageOfName = _NS.P3026
    hasScriptOfName = _NS.P3027
    hasTransliterationSchemeOfName = _NS.P3028


class FRBRER(NumberedNamespace):
    """IFLA's FRBR."""

    _NS = Namespace("http://iflastandards.info/ns/fr/frbr/frbrer/")
    Work = _NS.C1001
    Expression = _NS.C1002
    Manifestation = _NS.C1003
    Item = _NS.C1004
    Person = _NS.C1005
    CorporateBody = _NS.C1006
    Concept = _NS.C1007
    Object = _NS.C1008
    Event = _NS.C1009
    Place = _NS.C1010
    hasAsSubjectConcept = _NS.P2023
    isSubjectConceptOf = _NS.P2024
    hasAsSubjectObject = _NS.P2025
    isSubjectObjectOf = _NS.P2026
    hasAsSubjectEvent = _NS.P2027
    isSubjectEventOf = _NS.P2028
    hasAsSubjectPlace = _NS.P2029
    isSubjectPlaceOf = _NS.P2030
    hasAsSubjectCorporateBody = _NS.P2031
    isSubjectCorporateBodyOf = _NS.P2032
    hasAsSubjectPerson = _NS.P2033
    isSubjectPersonOf = _NS.P2034
    hasAsSubjectWork = _NS.P2035
    isSubjectWorkOf = _NS.P2036
    hasAsSubjectExpression = _NS.P2037
    isSubjectExpressionOf = _NS.P2038
    hasAsSubjectManifestation = _NS.P2039
    isSubjectManifestationOf = _NS.P2040
    hasAsSubjectItem = _NS.P2041
    isSubjectItemOf = _NS.P2042


class LRMER(NumberedNamespace):
    """IFLA's Library Reference Model."""

    _NS = Namespace("http://iflastandards.info/ns/lrm/lrmer/")
    Res = _NS.E1
    Place = _NS.E10
    TimeSpan = _NS.E11
    Work = _NS.E2
    Expression = _NS.E3
    Manifestation = _NS.E4
    Item = _NS.E5
    Agent = _NS.E6
    Person = _NS.E7
    CollectiveAgent = _NS.E8
    Nomen = _NS.E9
    hasCategoryOfNomen = _NS.E9A1
    hasNomenString = _NS.E9A2
    hasScheme = _NS.E9A3
    hasIntendedAudienceOfNomen = _NS.E9A4
    hasContextOfUse = _NS.E9A5
    hasReferenceSource = _NS.E9A6
    hasLanguageOfNomen = _NS.E9A7
    hasScript = _NS.E9A8
    hasScriptConversion = _NS.E9A9
    hasAsSubject = _NS.R12
    isSubjectOf = _NS.R12i
    hasAppellation = _NS.R13
    isAppellationOf = _NS.R13i
    assigned = _NS.R14
    wasAssignedBy = _NS.R14i
    isEquivalentTo = _NS.R15
    hasPartNomen = _NS.R16
    isPartNomenOf = _NS.R16i


class RDAC(NumberedNamespace):
    """RDA's classes."""

    _NS = Namespace("http://rdaregistry.info/Elements/c/")
    Work = _NS.C10001
    Agent = _NS.C10002
    Item = _NS.C10003
    Person = _NS.C10004
    CorporateBody = _NS.C10005
    Expression = _NS.C10006
    Manifestation = _NS.C10007
    Family = _NS.C10008
    Place = _NS.C10009
    Timespan = _NS.C10010
    CollectiveAgent = _NS.C10011
    Nomen = _NS.C10012
    RDAEntity = _NS.C10013


class RDAA(NumberedNamespace):
    """RDA's agent elements."""

    _NS = Namespace("http://rdaregistry.info/Elements/a/")
    hasIdentifierForCorporateBody = _NS.P50006
    hasVariantNameOfCorporateBody = _NS.P50025
    hasNameOfCorporateBody = _NS.P50032
    hasPreferredNameOfCorporateBody = _NS.P50041
    hasIdentifierForFamily = _NS.P50052
    hasVariantNameOfFamily = _NS.P50054
    hasNameOfFamily = _NS.P50061
    hasPreferredNameOfFamily = _NS.P50065
    hasIdentifierForPerson = _NS.P50094
    hasVariantNameOfPerson = _NS.P50103
    hasNameOfPerson = _NS.P50111
    hasFullerFormOfName = _NS.P50115
    hasPreferredNameOfPerson = _NS.P50117
    hasDateOfDeath = _NS.P50120
    hasDateOfBirth = _NS.P50121
    isSubjectPersonOf = _NS.P50249
    isSubjectFamilyOf = _NS.P50250
    isSubjectCorporateBodyOf = _NS.P50251
    hasSurname = _NS.P50291
    hasGivenName = _NS.P50292
    isSubjectAgentOf = _NS.P50366
    isSubjectCollectiveAgentOf = _NS.P50367
    isPersonDescribedBy = _NS.P50368
    isCorporateBodyDescribedBy = _NS.P50369
    isFamilyDescribedBy = _NS.P50370
    hasAccessPointForAgent = _NS.P50373
    hasAccessPointForCollectiveAgent = _NS.P50374
    hasAccessPointForCorporateBody = _NS.P50375
    hasAccessPointForFamily = _NS.P50376
    hasAccessPointForPerson = _NS.P50377
    hasAppellationOfAgent = _NS.P50378
    hasAppellationOfCollectiveAgent = _NS.P50379
    hasAppellationOfCorporateBody = _NS.P50380
    hasAppellationOfFamily = _NS.P50381
    hasAppellationOfPerson = _NS.P50382
    hasIdentifierForAgent = _NS.P50383
    hasIdentifierForCollectiveAgent = _NS.P50384
    hasNameOfAgent = _NS.P50385
    hasNameOfCollectiveAgent = _NS.P50386
    hasAuthorizedAccessPointForAgent = _NS.P50403
    hasVariantAccessPointForAgent = _NS.P50404
    hasAuthorizedAccessPointForCollectiveAgent = _NS.P50405
    hasVariantAccessPointForCollectiveAgent = _NS.P50406
    hasAuthorizedAccessPointForCorporateBody = _NS.P50407
    hasVariantAccessPointForCorporateBody = _NS.P50408
    hasAuthorizedAccessPointForFamily = _NS.P50409
    hasVariantAccessPointForFamily = _NS.P50410
    hasAuthorizedAccessPointForPerson = _NS.P50411
    hasVariantAccessPointForPerson = _NS.P50412
    hasPreferredNameOfAgent = _NS.P50413
    hasPreferredNameOfCollectiveAgent = _NS.P50414
    hasVariantNameOfAgent = _NS.P50415
    hasVariantNameOfCollectiveAgent = _NS.P50416
    isAgentDescribedBy = _NS.P50426
    isCollectiveAgentDescribedBy = _NS.P50427
    isAgentDescribedWithMetadataBy = _NS.P51108
    isCollectiveAgentDescribedWithMetadataBy = _NS.P51109
    isCorporateBodyDescribedWithMetadataBy = _NS.P51110
    isFamilyDescribedWithMetadataBy = _NS.P51111
    isPersonDescribedWithMetadataBy = _NS.P51112


class RDAE(NumberedNamespace):
    """RDA's expression elements."""

    _NS = Namespace("http://rdaregistry.info/Elements/e/")
    hasIdentifierForExpression = _NS.P20002
    hasManifestationOfExpression = _NS.P20059
    isDescriptionOfExpression = _NS.P20072
    isReviewedInExpression = _NS.P20111
    isCritiquedInExpression = _NS.P20112
    isCommentaryInExpression = _NS.P20113
    isEvaluatedInExpression = _NS.P20116
    isAnalysedInExpression = _NS.P20117
    isAnalysisOfExpression = _NS.P20136
    isEvaluationOfExpression = _NS.P20150
    isReviewOfExpression = _NS.P20178
    isCritiqueOfExpression = _NS.P20182
    isCommentaryOnExpression = _NS.P20187
    isDescribedInExpression = _NS.P20202
    hasWorkExpressed = _NS.P20231
    hasDescriptiveExpressionRelationshipWith = _NS.P20234
    isSubjectExpressionOf = _NS.P20268
    isExpressionDescribedBy = _NS.P20269
    isExpressionAnalysedIn = _NS.P20270
    isExpressionCommentaryIn = _NS.P20271
    isExpressionCritiquedBy = _NS.P20272
    isExpressionEvaluatedBy = _NS.P20273
    isExpressionReviewedBy = _NS.P20274
    hasAccessPointForExpression = _NS.P20310
    hasAppellationOfExpression = _NS.P20311
    hasTitleOfExpression = _NS.P20312
    hasAuthorizedAccessPointForExpression = _NS.P20313
    hasVariantAccessPointForExpression = _NS.P20314
    hasPreferredTitleOfExpression = _NS.P20315
    hasVariantTitleOfExpression = _NS.P20316
    isExpressionDescribedWithMetadataBy = _NS.P20576


class RDAI(NumberedNamespace):
    """RDA's item elements."""

    _NS = Namespace("http://rdaregistry.info/Elements/i/")
    hasIdentifierForItem = _NS.P40001
    isDescriptionOfItem = _NS.P40030
    isAnalysisOfItem = _NS.P40033
    isEvaluationOfItem = _NS.P40037
    isReviewOfItem = _NS.P40040
    isCritiqueOfItem = _NS.P40041
    isCommentaryOnItem = _NS.P40043
    hasManifestationExemplified = _NS.P40049
    hasDescriptiveItemRelationshipWith = _NS.P40052
    isSubjectItemOf = _NS.P40061
    isItemDescribedBy = _NS.P40062
    isItemAnalysedIn = _NS.P40063
    isItemCommentaryIn = _NS.P40064
    isItemCritiquedIn = _NS.P40065
    isItemEvaluatedIn = _NS.P40066
    isItemReviewedIn = _NS.P40067
    hasAccessPointForItem = _NS.P40080
    hasAppellationOfItem = _NS.P40081
    hasTitleOfItem = _NS.P40082
    hasAuthorizedAccessPointForItem = _NS.P40083
    hasVariantAccessPointForItem = _NS.P40084
    hasPreferredTitleOfItem = _NS.P40085
    hasVariantTitleOfItem = _NS.P40086
    isItemDescribedWithMetadataBy = _NS.P40164


class RDAM(NumberedNamespace):
    """RDA's manifestation elements."""

    _NS = Namespace("http://rdaregistry.info/Elements/m/")
    hasIdentifierForManifestation = _NS.P30004
    isDescriptionOfManifestation = _NS.P30023
    isAnalysisOfManifestation = _NS.P30032
    isEvaluationOfManifestation = _NS.P30034
    isReviewOfManifestation = _NS.P30041
    isCritiqueOfManifestation = _NS.P30042
    isCommentaryOnManifestation = _NS.P30044
    hasPublisherNumberForNotatedMusic = _NS.P30065
    hasPlateNumberForNotatedMusic = _NS.P30066
    hasExemplarOfManifestation = _NS.P30103
    hasVariantTitleOfManifestation = _NS.P30128
    hasLaterTitleProper = _NS.P30129
    hasEarlierTitleProper = _NS.P30130
    hasAbbreviatedTitle = _NS.P30131
    hasTitleOfManifestation = _NS.P30134
    hasWorkManifested = _NS.P30135
    hasExpressionManifested = _NS.P30139
    hasTitleProper = _NS.P30156
    hasTitleOfSeries = _NS.P30157
    hasTitleProperOfSubseries = _NS.P30158
    hasParallelTitleProper = _NS.P30203
    hasParallelTitleOfSeries = _NS.P30204
    hasParallelTitleProperOfSubseries = _NS.P30205
    hasKeyTitle = _NS.P30209
    hasDescriptiveManifestationRelationshipWith = _NS.P30211
    isSubjectManifestationOf = _NS.P30253
    isManifestationDescribedBy = _NS.P30254
    isManifestationAnalysedIn = _NS.P30255
    isManifestationCommentaryIn = _NS.P30256
    isManifestationCritiquedBy = _NS.P30257
    isManifestationEvaluatedBy = _NS.P30258
    isManifestationReviewedBy = _NS.P30259
    hasAccessPointForManifestation = _NS.P30276
    hasAppellationOfManifestation = _NS.P30277
    hasAuthorizedAccessPointForManifestation = _NS.P30294
    hasVariantAccessPointForManifestation = _NS.P30295
    hasFingerprint = _NS.P30296
    isManifestationDescribedWithMetadataBy = _NS.P30462
    hasFindingAid = _NS.P30463
    hasCatalogue = _NS.P30464
    hasHierarchicFindingAid = _NS.P30465


class RDAN(NumberedNamespace):
    """RDA's nomen elements."""

    _NS = Namespace("http://rdaregistry.info/Elements/n/")
    isSubjectNomenOf = _NS.P80014
    isAccessPointForItemOf = _NS.P80015
    isAppellationOfItemOf = _NS.P80016
    isTitleOfItemOf = _NS.P80017
    isAccessPointForAgentOf = _NS.P80018
    isAccessPointForCollectiveAgentOf = _NS.P80019
    isAccessPointForCorporateBodyOf = _NS.P80020
    isAccessPointForFamilyOf = _NS.P80021
    isAccessPointForPersonOf = _NS.P80022
    isAccessPointForExpressionOf = _NS.P80023
    isAccessPointForManifestationOf = _NS.P80024
    isAccessPointForPlaceOf = _NS.P80025
    isAccessPointForTimespanOf = _NS.P80026
    isAccessPointForWorkOf = _NS.P80027
    isAppellationOfAgentOf = _NS.P80028
    isAppellationOfCollectiveAgentOf = _NS.P80029
    isAppellationOfCorporateBodyOf = _NS.P80030
    isAppellationOfFamilyOf = _NS.P80031
    isAppellationOfPersonOf = _NS.P80032
    isIdentifierForAgentOf = _NS.P80033
    isIdentifierForCollectiveAgentOf = _NS.P80034
    isIdentifierForCorporateBodyOf = _NS.P80035
    isIdentifierForFamilyOf = _NS.P80036
    isIdentifierForPersonOf = _NS.P80037
    isAppellationOfExpressionOf = _NS.P80038
    isTitleOfExpressionOf = _NS.P80039
    isAppellationOfManifestationOf = _NS.P80040
    isAppellationOfPlaceOf = _NS.P80041
    isIdentifierForPlaceOf = _NS.P80042
    isAppellationOfTimespanOf = _NS.P80043
    isNameOfTimespanOf = _NS.P80044
    isAppellationOfWorkOf = _NS.P80045
    isIdentifierForExpressionOf = _NS.P80046
    isIdentifierForItemOf = _NS.P80047
    isIdentifierForManifestationOf = _NS.P80048
    isIdentifierForWorkOf = _NS.P80049
    isIdentifierForTimespanOf = _NS.P80050
    isNameOfPlaceOf = _NS.P80051
    isNameOfAgentOf = _NS.P80052
    isNameOfCollectiveAgentOf = _NS.P80053
    isNameOfCorporateBodyOf = _NS.P80054
    isNameOfFamilyOf = _NS.P80055
    isNameOfPersonOf = _NS.P80056
    isAbbreviatedTitleOf = _NS.P80057
    hasPartNomen = _NS.P80058
    isPartOfNomen = _NS.P80059
    hasDerivation = _NS.P80060
    isDerivationOf = _NS.P80061
    isTitleOfManifestationOf = _NS.P80062
    isTitleProperOf = _NS.P80063
    isTitleOfWorkOf = _NS.P80064
    hasIntendedAudienceOfNomen = _NS.P80065
    hasLanguageOfNomen = _NS.P80066
    hasContextOfUse = _NS.P80067
    hasNomenString = _NS.P80068
    hasSchemeOfNomen = _NS.P80069
    hasScriptOfNomen = _NS.P80070
    hasNoteOnNomen = _NS.P80071
    isKeyTitleOf = _NS.P80072
    hasCategoryOfNomen = _NS.P80078
    isAuthorizedAccessPointForWorkOf = _NS.P80079
    isVariantAccessPointForWorkOf = _NS.P80080
    isAuthorizedAccessPointForTimespanOf = _NS.P80081
    isVariantAccessPointForTimespanOf = _NS.P80082
    isPreferredNameOfTimespanOf = _NS.P80083
    isVariantNameOfTimespanOf = _NS.P80084
    isAuthorizedAccessPointForPlaceOf = _NS.P80085
    isVariantAccessPointForPlaceOf = _NS.P80086
    isPreferredNameOfPlaceOf = _NS.P80087
    isVariantNameOfPlaceOf = _NS.P80088
    isAuthorizedAccessPointForManifestationOf = _NS.P80089
    isVariantAccessPointForManifestationOf = _NS.P80090
    isAuthorizedAccessPointForItemOf = _NS.P80091
    isVariantAccessPointForItemOf = _NS.P80092
    isPreferredTitleOfItemOf = _NS.P80093
    isVariantTitleOfItemOf = _NS.P80094
    isAuthorizedAccessPointForExpressionOf = _NS.P80095
    isVariantAccessPointForExpressionOf = _NS.P80096
    isPreferredTitleOfExpressionOf = _NS.P80097
    isVariantTitleOfExpressionOf = _NS.P80098
    isAuthorizedAccessPointForAgentOf = _NS.P80099
    isVariantAccessPointForAgentOf = _NS.P80100
    isAuthorizedAccessPointForCollectiveAgentOf = _NS.P80101
    isVariantAccessPointForCollectiveAgentOf = _NS.P80102
    isAuthorizedAccessPointForCorporateBodyOf = _NS.P80103
    isVariantAccessPointForCorporateBodyOf = _NS.P80104
    isAuthorizedAccessPointForFamilyOf = _NS.P80105
    isVariantAccessPointForFamilyOf = _NS.P80106
    isAuthorizedAccessPointForPersonOf = _NS.P80107
    isVariantAccessPointForPersonOf = _NS.P80108
    isPreferredTitleOfWorkOf = _NS.P80109
    isVariantTitleOfWorkOf = _NS.P80110
    isVariantTitleOfManifestationOf = _NS.P80111
    isAppellationOfRDAEntityOf = _NS.P80112
    isEquivalentTo = _NS.P80113
    isNumericDesignationOfMusicalWorkOf = _NS.P80119
    isOpusNumberOf = _NS.P80120
    isSerialNumberOfMusicalWorkOf = _NS.P80121
    isThematicIndexNumberOf = _NS.P80122
    isTitleOfSeriesOf = _NS.P80125
    isTitleProperOfSubseriesOf = _NS.P80126
    isParallelTitleProperOf = _NS.P80135
    isParallelTitleOfSeriesOf = _NS.P80136
    isParallelTitleProperOfSubseriesOf = _NS.P80137
    isFingerprintOf = _NS.P80138
    hasReferenceSource = _NS.P80139
    isPreferredNameOfAgentOf = _NS.P80140
    isPreferredNameOfCollectiveAgentOf = _NS.P80141
    isVariantNameOfAgentOf = _NS.P80142
    isVariantNameOfCollectiveAgentOf = _NS.P80143
    isPreferredNameOfCorporateBodyOf = _NS.P80144
    isPreferredNameOfFamilyOf = _NS.P80145
    isPreferredNameOfPersonOf = _NS.P80146
    isVariantNameOfCorporateBodyOf = _NS.P80147
    isVariantNameOfFamilyOf = _NS.P80148
    isVariantNameOfPersonOf = _NS.P80149
    isPlateNumberForNotatedMusicOf = _NS.P80155
    isPublisherNumberForNotatedMusicOf = _NS.P80156
    isAccessPointForRDAEntityOf = _NS.P80159
    isIdentifierForRDAEntityOf = _NS.P80160
    isNameOfRDAEntityOf = _NS.P80161
    isAuthorizedAccessPointForRDAEntityOf = _NS.P80162
    isPreferredNameOfRDAEntityOf = _NS.P80163
    isVariantNameOfRDAEntityOf = _NS.P80164
    isVariantAccessPointForRDAEntityOf = _NS.P80165
    hasDateOfUsage = _NS.P80166
    hasStatusOfIdentification = _NS.P80168
    isISSNOf = _NS.P80170
    isAppellationOfWorkGroupOf = _NS.P80171
    isIdentifierForWorkGroupOf = _NS.P80172
    isAuthorizedAccessPointForWorkGroupOf = _NS.P80173
    isGivenNameOf = _NS.P80175
    isSurnameOf = _NS.P80176
    isFullerFormOfNameOf = _NS.P80177
    isNomenDescribedBy = _NS.P80178
    isNomenDescribedWithMetadataBy = _NS.P80188


class RDAP(NumberedNamespace):
    """RDA's place elements."""

    _NS = Namespace("http://rdaregistry.info/Elements/p/")
    hasNameOfPlace = _NS.P70001
    hasPreferredNameOfPlace = _NS.P70002
    hasVariantNameOfPlace = _NS.P70003
    isSubjectPlaceOf = _NS.P70017
    hasAccessPointForPlace = _NS.P70018
    hasAppellationOfPlace = _NS.P70019
    hasIdentifierForPlace = _NS.P70020
    hasAuthorizedAccessPointForPlace = _NS.P70045
    hasVariantAccessPointForPlace = _NS.P70046
    isPlaceDescribedBy = _NS.P70054
    isPlaceDescribedWithMetadataBy = _NS.P70057


class RDAT(NumberedNamespace):
    """RDA's timespan elements."""

    _NS = Namespace("http://rdaregistry.info/Elements/t/")
    isSubjectTimespanOf = _NS.P70014
    hasAccessPointForTimespan = _NS.P70015
    hasAppellationOfTimespan = _NS.P70016
    hasNameOfTimespan = _NS.P70017
    hasIdentifierForTimespan = _NS.P70018
    hasAuthorizedAccessPointForTimespan = _NS.P70047
    hasVariantAccessPointForTimespan = _NS.P70048
    hasPreferredNameOfTimespan = _NS.P70049
    hasVariantNameOfTimespan = _NS.P70050
    isTimespanDescribedBy = _NS.P70060
    isTimespanDescribedWithMetadataBy = _NS.P70063


class RDAW(NumberedNamespace):
    """RDA's work elements."""

    _NS = Namespace("http://rdaregistry.info/Elements/w/")
    hasIdentifierForWork = _NS.P10002
    hasCategoryOfWork = _NS.P10004
    hasManifestationOfWork = _NS.P10072
    hasExpressionOfWork = _NS.P10078
    hasNumericDesignationOfMusicalWork = _NS.P10079
    hasVariantTitleOfWork = _NS.P10086
    hasTitleOfWork = _NS.P10088
    isDescriptionOfWork = _NS.P10100
    hasAbstract = _NS.P10107
    hasSummary = _NS.P10109
    isWorkReviewedBy = _NS.P10114
    isWorkCritiquedBy = _NS.P10115
    isWorkCommentaryIn = _NS.P10116
    isWorkDescribedBy = _NS.P10118
    isWorkEvaluatedBy = _NS.P10120
    isWorkAnalysedIn = _NS.P10121
    isAbstractOf = _NS.P10126
    isAnalysisOfWork = _NS.P10140
    isEvaluationOfWork = _NS.P10153
    isReviewOfWork = _NS.P10178
    isSummaryOf = _NS.P10179
    isCritiqueOfWork = _NS.P10182
    isCommentaryOnWork = _NS.P10187
    hasPreferredTitleOfWork = _NS.P10223
    hasDescriptiveWorkRelationshipWith = _NS.P10230
    hasSubject = _NS.P10256
    hasSubjectWork = _NS.P10257
    hasSubjectExpression = _NS.P10258
    hasSubjectManifestation = _NS.P10259
    hasSubjectItem = _NS.P10260
    hasSubjectPerson = _NS.P10261
    hasSubjectFamily = _NS.P10262
    hasSubjectCorporateBody = _NS.P10263
    isSubjectWorkOf = _NS.P10264
    isDescriptionOfItem = _NS.P10265
    isAnalysisOfItem = _NS.P10266
    isEvaluationOfItem = _NS.P10267
    isReviewOfItem = _NS.P10268
    isCritiqueOfItem = _NS.P10269
    isCommentaryOnItem = _NS.P10270
    isDescriptionOfManifestation = _NS.P10271
    isAnalysisOfManifestation = _NS.P10272
    isEvaluationOfManifestation = _NS.P10273
    isReviewOfManifestation = _NS.P10274
    isCritiqueOfManifestation = _NS.P10275
    isCommentaryOnManifestation = _NS.P10276
    isDescriptionOfExpression = _NS.P10277
    isAnalysisOfExpression = _NS.P10278
    isEvaluationOfExpression = _NS.P10279
    isReviewOfExpression = _NS.P10280
    isCritiqueOfExpression = _NS.P10281
    isCommentaryOnExpression = _NS.P10282
    hasSubjectAgent = _NS.P10319
    hasSubjectCollectiveAgent = _NS.P10320
    hasSubjectPlace = _NS.P10321
    hasSubjectTimespan = _NS.P10322
    hasSubjectNomen = _NS.P10323
    hasSubjectRDAEntity = _NS.P10324
    isDescriptionOfPerson = _NS.P10325
    isDescriptionOfCorporateBody = _NS.P10326
    isDescriptionOfFamily = _NS.P10327
    hasAccessPointForWork = _NS.P10328
    hasAppellationOfWork = _NS.P10329
    hasAuthorizedAccessPointForWork = _NS.P10331
    hasVariantAccessPointForWork = _NS.P10332
    hasOpusNumber = _NS.P10333
    hasSerialNumberOfMusicalWork = _NS.P10334
    hasThematicIndexNumber = _NS.P10335
    isDescriptionOfAgent = _NS.P10338
    isDescriptionOfCollectiveAgent = _NS.P10339
    isCritiqueOfRDAEntity = _NS.P10359
    isDescriptionOfRDAEntity = _NS.P10360
    isEvaluationOfRDAEntity = _NS.P10361
    isReviewOfRDAEntity = _NS.P10362
    hasISSN = _NS.P10366
    hasKeyTitle = _NS.P10367
    hasAppellationOfWorkGroup = _NS.P10399
    hasIdentifierForWorkGroup = _NS.P10400
    hasAuthorizedAccessPointForWorkGroup = _NS.P10401
    isDescriptionOfNomen = _NS.P10600
    isDescriptionOfPlace = _NS.P10601
    isDescriptionOfTimespan = _NS.P10602
    isMetadataDescriptionOfAgent = _NS.P10610
    isMetadataDescriptionOfCollectiveAgent = _NS.P10611
    isMetadataDescriptionOfCorporateBody = _NS.P10612
    isMetadataDescriptionOfFamily = _NS.P10613
    isMetadataDescriptionOfPerson = _NS.P10614
    isMetadataDescriptionOfExpression = _NS.P10615
    isMetadataDescriptionOfItem = _NS.P10616
    isMetadataDescriptionOfManifestation = _NS.P10617
    isMetadataDescriptionOfNomen = _NS.P10618
    isMetadataDescriptionOfPlace = _NS.P10619
    isMetadataDescriptionOfTimespan = _NS.P10620
    isMetadataDescriptionOfWork = _NS.P10621
    isMetadataDescriptionOfRDAEntity = _NS.P10622
    isWorkDescribedWithMetadataBy = _NS.P10623
    isFindingAidOf = _NS.P10624
    isCatalogueOf = _NS.P10625
    isHierarchicFindingAidOf = _NS.P10626


class RDAX(NumberedNamespace):
    """RDA's elements for any entity."""

    _NS = Namespace("http://rdaregistry.info/Elements/x/")
    isSubjectRDAEntityOf = _NS.P00014
    hasAccessPointForRDAEntity = _NS.P00016
    hasAppellationOfRDAEntity = _NS.P00017
    hasIdentifierForRDAEntity = _NS.P00018
    hasNameOfRDAEntity = _NS.P00019
    hasAuthorizedAccessPointForRDAEntity = _NS.P00020
    hasPreferredNameOfRDAEntity = _NS.P00021
    hasVariantAccessPointForRDAEntity = _NS.P00022
    hasVariantNameOfRDAEntity = _NS.P00023
    isRDAEntityCritiquedBy = _NS.P00024
    isRDAEntityDescribedBy = _NS.P00025
    isRDAEntityEvaluatedBy = _NS.P00026
    isRDAEntityReviewedBy = _NS.P00027
    isRDAEntityDescribedWithMetadataBy = _NS.P00030


class FRSADX(DefinedNamespace):
    """This project's extension terms."""

    _NS = Namespace("https://w3id.org/frsad/ext/")
    _fail = True
    Accepted: URIRef
    Check: URIRef
    ControlledName: URIRef
    Identifier: URIRef
    InOwnNamespace: URIRef
    LinkStub: URIRef
    Name: URIRef
    NomenStatus: URIRef
    NomenType: URIRef
    Obsolete: URIRef
    Proposed: URIRef
    Retired: URIRef
    StoreQueryComponent: URIRef
    Undescribed: URIRef
    blames: URIRef
    broaderPerspective: URIRef
    citationOfExpression: URIRef
    citationOfItem: URIRef
    citationOfManifestation: URIRef
    citationOfWork: URIRef
    cites: URIRef
    commonCause: URIRef
    componentList: URIRef
    defaultAudience: URIRef
    defaultFor: URIRef
    defaultForm: URIRef
    defaultLanguage: URIRef
    defaultNomenType: URIRef
    defaultReferenceSource: URIRef
    defaultRepresentation: URIRef
    defaultScript: URIRef
    defaultScriptConversion: URIRef
    defaultStatus: URIRef
    defaultValidity: URIRef
    fix: URIRef
    hasAbbreviation: URIRef
    hasAcronym: URIRef
    hasActionProperty: URIRef
    hasAgent: URIRef
    hasAuthorizedNomen: URIRef
    hasBrowseForm: URIRef
    hasCause: URIRef
    hasComponent: URIRef
    hasCounterAgent: URIRef
    hasCreatorCharacteristic: URIRef
    hasEffect: URIRef
    hasIdentifier: URIRef
    hasNamePart: URIRef
    hasPreferredNomen: URIRef
    hasProduct: URIRef
    hasProperty: URIRef
    hasRawMaterial: URIRef
    hasStatus: URIRef
    hasTarget: URIRef
    hasTitle: URIRef
    hasTransliteration: URIRef
    hasVariantForm: URIRef
    hasVariantNomen: URIRef
    isAbbreviationOf: URIRef
    isAbout: URIRef
    isAcronymFor: URIRef
    isActionPropertyOf: URIRef
    isAgentOf: URIRef
    isBrowseFormOf: URIRef
    isCitedIn: URIRef
    isComponentOf: URIRef
    isCounterAgentOf: URIRef
    isProductOf: URIRef
    isPropertyOf: URIRef
    isRawMaterialOf: URIRef
    isReplacedBy: URIRef
    isStudiedBy: URIRef
    isTargetOf: URIRef
    isTopicOf: URIRef
    isTransliterationOf: URIRef
    isVariantFormOf: URIRef
    message: URIRef
    narrowerPerspective: URIRef
    nonpublicLink: URIRef
    nonpublicNote: URIRef
    partList: URIRef
    replaces: URIRef
    severity: URIRef
    statedOnly: URIRef
    studies: URIRef
    usesRules: URIRef


class SKOSXL(DefinedNamespace):
    """W3C's SKOS-XL."""

    _NS = Namespace("http://www.w3.org/2008/05/skos-xl#")
    _fail = True
    Label: URIRef
    altLabel: URIRef
    hiddenLabel: URIRef
    labelRelation: URIRef
    literalForm: URIRef
    prefLabel: URIRef


class ISOTHES(DefinedNamespace):
    """ISO 25964's terms."""

    _NS = Namespace("http://purl.org/iso25964/skos-thes#")
    _fail = True
    CompoundEquivalence: URIRef
    ConceptGroup: URIRef
    PreferredTerm: URIRef
    SimpleNonPreferredTerm: URIRef
    SplitNonPreferredTerm: URIRef
    ThesaurusArray: URIRef
    broaderGeneric: URIRef
    broaderInstantial: URIRef
    broaderPartitive: URIRef
    microThesaurusOf: URIRef
    narrowerGeneric: URIRef
    narrowerInstantial: URIRef
    narrowerPartitive: URIRef
    plusUF: URIRef
    plusUFTerm: URIRef
    plusUse: URIRef
    plusUseTerm: URIRef
    status: URIRef
    subGroup: URIRef
    subordinateArray: URIRef
    superGroup: URIRef
    superOrdinate: URIRef
