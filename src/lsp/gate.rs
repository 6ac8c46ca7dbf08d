//! Stands before tower-lsp's router: it logs each call, and answers those that the router would not.

use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Instant;

use serde::Deserialize;
use tower_lsp::jsonrpc::{Error, ErrorCode, Request, Response};
use tower_service::Service;

use super::decode::MALFORMED;

/// The methods with this prefix that the server knows are all notifications.
const PROTOCOL_PREFIX: &str = "$/";

pub(crate) struct Gate<S>(pub(crate) S);

impl<S> Service<Request> for Gate<S>
where
    S: Service<Request, Response = Option<Response>>,
    S::Future: Send + 'static,
{
    type Response = Option<Response>;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<Self::Response, S::Error>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context) -> Poll<Result<(), S::Error>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        if let Some(response) = refusal(&request) {
            return Box::pin(async move { Ok(Some(response)) });
        }
        let (method, started) = (request.method().to_owned(), Instant::now());
        let answer = self.0.call(request);
        Box::pin(async move {
            let response = answer.await?;
            log(&method, started, response.as_ref());
            Ok(response)
        })
    }
}

fn refusal(request: &Request) -> Option<Response> {
    let error = match request.method() {
        MALFORMED => Error::deserialize(request.params()?).unwrap_or(Error::invalid_request()),
        // tower-lsp would leave such a request without an answer.
        method if method.starts_with(PROTOCOL_PREFIX) => Error::method_not_found(),
        _ => return None,
    };
    // A null id reads as none, and is still owed its parse error.
    let is_owed = request.id().is_some() || request.method() == MALFORMED;
    is_owed.then(|| Response::from_error(request.id().cloned().unwrap_or_default(), error))
}

fn log(method: &str, started: Instant, response: Option<&Response>) {
    let Some(response) = response else { return tracing::debug!("{method}") };
    let (id, took) = (response.id(), started.elapsed());
    match response.error() {
        None => tracing::debug!("{method} ({id}) answered in {took:.1?}"),
        Some(error) if error.code == ErrorCode::InvalidParams => {
            tracing::warn!("{method} ({id}) has wrong parameters: {}", error.message);
        }
        Some(error) => tracing::debug!("{method} ({id}) ended after {took:.1?}: {error}"),
    }
}
