"""The words for each entry of the trail, by the kind of row that it is about and its action."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models import AuditEntry


@dataclass(frozen=True)
class Topic:
    name: StrOrPromise
    subject_types: list[str]
    sentences: dict[str, StrOrPromise]


TOPICS = {
    "people": Topic(
        _("People and organisations"),
        ["accounts.user", "accounts.organisation", "accounts.membership", "accounts.apitoken"],
        {
            "make_operator": _("%(who)s made %(what)s an operator."),
            "change_name": _("%(who)s changed their own name."),
            "create_token": _("%(who)s made the API token %(what)s."),
            "revoke_token": _("%(who)s revoked the API token %(what)s."),
            "join": _("%(who)s joined, as %(what)s."),
            "leave": _("%(who)s ended the membership of %(what)s."),
            "invite": _("%(who)s invited someone to %(what)s."),
            "cancel_invitation": _("%(who)s cancelled an invitation to %(what)s."),
            "update_profile": _("%(who)s edited the profile of %(what)s."),
            "make_administrator": _("%(who)s made %(what)s an administrator."),
            "unmake_administrator": _("%(who)s ended the administrator's role of %(what)s."),
            "appoint_administrator": _("%(who)s appointed an administrator of %(what)s."),
            "approve": _("%(who)s approved %(what)s."),
            "decline_request": _("%(who)s declined the request of %(what)s."),
            "withdraw_approval": _("%(who)s withdrew the approval of %(what)s."),
            "disable": _("%(who)s disabled %(what)s."),
            "restore": _("%(who)s restored %(what)s."),
            "changed": _("%(who)s changed the details of %(what)s."),
            "correct_name": _("%(who)s corrected the name of %(what)s."),
            "save_heading": _("%(who)s set the report heading of %(what)s."),
            "add_accreditation": _("%(who)s added an accreditation of %(what)s."),
            "correct_accreditation": _("%(who)s corrected an accreditation of %(what)s."),
            "name_signatory": _("%(who)s named a signatory of %(what)s."),
            "end_signatory": _("%(who)s removed a signatory of %(what)s."),
            "set_report_policy": _("%(who)s set who may sign the reports of %(what)s."),
        },
    ),
    "products": Topic(
        _("Products"),
        ["emissions.material"],
        {
            "create_product": _("%(who)s added the product %(what)s."),
            "update_product": _("%(who)s edited the product %(what)s."),
            "set_picture": _("%(who)s set the picture of %(what)s."),
            "keep_screening": _("%(who)s kept a screening of %(what)s."),
            "changed": _("%(who)s changed the details of %(what)s."),
        },
    ),
    "cases": Topic(
        _("Cases"),
        ["certification.application"],
        {
            "start": _("%(who)s started case %(what)s."),
            "submit": _("%(who)s sent application %(what)s."),
            "name_factory": _("%(who)s named the factory in %(what)s."),
            "correct_factory": _("%(who)s corrected the factory in %(what)s."),
            "accept_agreement": _("%(who)s accepted the agreement for %(what)s."),
            **dict.fromkeys(
                ("describe_product", "describe_for_retest"), _("%(who)s described the product of %(what)s.")
            ),
            "name_tested_model": _("%(who)s named the model to be tested in %(what)s."),
            "add_document": _("%(who)s added a document to %(what)s."),
            "withdraw_document": _("%(who)s withdrew a document from %(what)s."),
            "correct_case": _("%(who)s corrected a typing mistake in %(what)s."),
            "comment": _("%(who)s commented on %(what)s."),
            "check": _("%(who)s saved the checklist of %(what)s."),
            "assign": _("%(who)s set the reviewer or the due date of %(what)s."),
            "hand_over_review": _("%(who)s handed %(what)s on from a reviewer who has gone."),
            "order_surveillance": _("%(who)s ordered the surveillance retest %(what)s."),
            "decline": _("%(who)s declined to test %(what)s."),
            **dict.fromkeys(
                ("choose_laboratory", "assign_laboratory", "change_laboratory", "reassign_laboratory"),
                _("%(who)s sent %(what)s to another laboratory."),
            ),
            "lose_laboratory": _("%(who)s took %(what)s from a laboratory that can no longer test it."),
            "review_without_laboratory": _("%(who)s put %(what)s before the reviewers, as its laboratory has gone."),
            "send_for_review": _("%(who)s sent %(what)s for review."),
            "request_information": _("%(who)s asked for more information on %(what)s."),
            "answer": _("%(who)s answered the request on %(what)s."),
            "request_retest": _("%(who)s asked for a retest or correction of %(what)s."),
            "require_test": _("%(who)s required a test for %(what)s after all."),
            "recommend": _("%(who)s made a recommendation on %(what)s."),
            "send_back": _("%(who)s sent %(what)s back for more review."),
            "approve": _("%(who)s approved %(what)s."),
            "reject": _("%(who)s rejected %(what)s."),
            "withdraw": _("%(who)s withdrew %(what)s."),
            "cancel": _("%(who)s cancelled %(what)s."),
            "appeal": _("%(who)s appealed against the rejection of %(what)s."),
            "uphold_appeal": _("%(who)s upheld the appeal on %(what)s."),
            "dismiss_appeal": _("%(who)s dismissed the appeal on %(what)s."),
        },
    ),
    "labels": Topic(
        _("Labels"),
        ["certification.certificate", "certification.misusereport", "certification.recheck"],
        {
            "issued": _("%(who)s granted label %(what)s."),
            "renewed": _("%(who)s renewed label %(what)s."),
            "models_added": _("%(who)s added models to label %(what)s."),
            "added_untested": _("%(who)s added models to label %(what)s without a test."),
            "changed": _("%(who)s changed the details of %(what)s."),
            "surveillance_passed": _("%(who)s recorded that label %(what)s passed a surveillance retest."),
            "reissue_certificate": _("%(who)s reissued the certificate of %(what)s."),
            "ask_correction": _("%(who)s asked for a correction of label %(what)s."),
            "refuse_correction": _("%(who)s refused a correction of label %(what)s."),
            "corrected": _("%(who)s corrected a typing mistake in %(what)s."),
            "suspend": _("%(who)s suspended label %(what)s."),
            "reinstate": _("%(who)s reinstated label %(what)s."),
            "revoke": _("%(who)s revoked label %(what)s."),
            "undo_revocation": _("%(who)s undid the mistaken revocation of label %(what)s."),
            "appeal_suspension": _("%(who)s appealed against the suspension of %(what)s."),
            "appeal_revocation": _("%(who)s appealed against the revocation of %(what)s."),
            "uphold_label_appeal": _("%(who)s upheld the appeal on %(what)s."),
            **dict.fromkeys(
                ("confirm_suspension", "confirm_revocation"), _("%(who)s dismissed the appeal on %(what)s.")
            ),
            "imported": _("%(who)s imported label %(what)s."),
            "imported_suspended": _("%(who)s imported label %(what)s as suspended."),
            "imported_revoked": _("%(who)s imported label %(what)s as revoked."),
            "hand_to_claimant": _("%(who)s gave label %(what)s to the company that claimed it."),
            "take_from_claimant": _("%(who)s took label %(what)s back from the company that claimed it."),
            **dict.fromkeys(
                ("describe_product", "describe_for_retest"), _("%(who)s described the product of %(what)s.")
            ),
            "report_misuse": _("A misused label was reported: %(what)s."),
            "close_report": _("%(who)s closed the report of misuse %(what)s."),
            "recheck": _("%(who)s ran the recheck %(what)s."),
            "close_recheck": _("%(who)s closed the recheck %(what)s."),
        },
    ),
    "imports": Topic(
        _("Imports and claims"),
        ["certification.labelimport", "certification.claim"],
        {
            "import_labels": _("%(who)s imported the labels in %(what)s."),
            "claim_holder": _("%(who)s made the claim %(what)s."),
            "withdraw_claim": _("%(who)s withdrew the claim %(what)s."),
            "consent_to_claim": _("%(who)s consented to the claim %(what)s."),
            "decline_claim": _("%(who)s declined the claim %(what)s."),
            "undo_consent": _("%(who)s took back consent to the claim %(what)s."),
        },
    ),
    "fees": Topic(
        _("Fees"),
        ["certification.charge", "certification.feeschedule"],
        {
            "set_fees": _("%(who)s set the fees."),
            "charge_fee": _("%(who)s charged the fee for %(what)s."),
            "cancel_fee": _("%(who)s cancelled what was owed of the fee for %(what)s."),
            "record_payment": _("%(who)s recorded a payment of the fee for %(what)s."),
            "record_waiver": _("%(who)s waived the fee for %(what)s, in whole or in part."),
            "record_refund": _("%(who)s recorded a refund of the fee for %(what)s."),
            "strike_fee_entry": _("%(who)s struck out a mistaken entry of the fee for %(what)s."),
        },
    ),
    "surveillance": Topic(
        _("Surveillance"),
        ["certification.draw", "certification.pick"],
        {
            "draw_sample": _("%(who)s drew the surveillance sample %(what)s."),
            "order_pick": _("%(who)s ordered the retest of %(what)s."),
            "excuse_pick": _("%(who)s excused %(what)s from its retest."),
        },
    ),
    "tests": Topic(
        _("Tests and laboratories"),
        [
            "emissions.commission",
            "emissions.analysis",
            "emissions.savedlayout",
            "laboratory.chamber",
            "laboratory.instrument",
            "laboratory.qualityrecord",
            "laboratory.instrumentcheck",
        ],
        {
            "start_test": _("%(who)s started a test of %(what)s."),
            "accept_job": _("%(who)s accepted the job of testing %(what)s."),
            "decline_job": _("%(who)s declined to test %(what)s."),
            "send_message": _("%(who)s sent a message about %(what)s."),
            "record_specimen": _("%(who)s recorded the specimen of %(what)s."),
            "save_tubes": _("%(who)s saved the sampling record of %(what)s."),
            "quantify": _("%(who)s worked out a run of %(what)s from instruments' exports."),
            "identify_compounds": _("%(who)s listed the compounds found in %(what)s."),
            "save_test": _("%(who)s saved a revision of the test of %(what)s."),
            **dict.fromkeys(("retry", "reanalyse"), _("%(who)s had the test of %(what)s analysed again.")),
            "prepare_report": _("%(who)s prepared a report on %(what)s."),
            "authorise_report": _("%(who)s authorised a report on %(what)s."),
            "attach_signed_report": _("%(who)s attached a signed report on %(what)s."),
            "teach_layout": _("%(who)s saved the file layout %(what)s."),
            "forget_layout": _("%(who)s discarded the file layout %(what)s."),
            "save_equipment": _("%(who)s saved the equipment %(what)s."),
            "add_quality_records": _("%(who)s added quality records of %(what)s."),
            "add_instrument_checks": _("%(who)s added checks of %(what)s."),
            "withdraw_quality_record": _("%(who)s withdrew the quality record %(what)s."),
            "withdraw_instrument_check": _("%(who)s withdrew the check %(what)s."),
        },
    ),
    "body": Topic(
        _("The body and its schemes"),
        ["body.identity", "body.terms", "emissions.schemeversion"],
        {
            "update_identity": _("%(who)s edited the body's details."),
            "publish_terms": _("%(who)s published new terms."),
            "start_scheme_draft": _("%(who)s started a draft from %(what)s."),
            "save_scheme_draft": _("%(who)s saved a draft of %(what)s."),
            "discard_scheme_draft": _("%(who)s discarded a draft of %(what)s."),
            "publish": _("%(who)s published %(what)s."),
            "confirm_limits": _("%(who)s confirmed the limits of %(what)s."),
            "retire_scheme": _("%(who)s retired %(what)s."),
            "restore_scheme": _("%(who)s opened %(what)s to applications again."),
        },
    ),
}
SENTENCES = {
    (subject_type, action): sentence
    for topic in TOPICS.values()
    for subject_type in topic.subject_types
    for action, sentence in topic.sentences.items()
}


def sentence_for(entry: AuditEntry) -> str:
    """With `who` and `what` to fill in. A program that uses the services may record actions of its own."""
    return str(SENTENCES.get((entry.subject_type, entry.action), _("%(who)s acted on %(what)s.")))
